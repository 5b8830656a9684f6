// The labs of steps 1 to 5, on the buried rod.
{
  const problem = lesson.classic;
  const {position: x, sigma} = problem;
  const words = ['--problem', problem.name];
  const along = 'position';

  /** @param {number[]} f */
  const smooth = f =>
    synthesise(problem.left, analyse(problem.right, f).map((c, j) => sigma[j] * c));

  /**
   * A vector drawn over the one that it strays from.
   * @param {string} title @param {number[]} base @param {number[]} moved
   * @param {string} name @param {string} colour @returns {Chart}
   */
  const strayChart = (title, base, moved, name, colour) => ({
    title, x: {label: along, range: [0, 1]}, y: {},
    traces: [{x, y: moved, colour, style: 'line', name},
      {x, y: base, colour: INK.exact, style: 'dashed', name: 'exact'}],
  });

  /** @param {number} waves */
  const wiggleOf = waves =>
    x.map(t => 0.5 * Math.sin(Math.PI * t) * Math.sin(2 * Math.PI * waves * t));
  const b = smooth(problem.exact);

  /** @param {number} waves */
  const changeOfData = waves => norm(smooth(wiggleOf(waves))) / norm(b);

  const waveCounts = wholeStops(12);
  openLab('smoothing', {waves: {label: 'Waves', stops: waveCounts, start: 2}}, ({waves}) => {
    const wiggle = wiggleOf(waves);
    const f = problem.exact.map((value, i) => value + wiggle[i]);
    return {
      charts: [strayChart('Buried density f', problem.exact, f, 'with the wiggle', INK.solution),
        strayChart('Measured pull b = Af', b, smooth(f), 'with the wiggle', INK.data)],
      table: [['change in f', 'change in b'],
        [norm(wiggle) / norm(problem.exact), changeOfData(waves)]],
    };
  });
  const hiddenWaves = waveCounts.filter(waves => changeOfData(waves) < 0.001)[0];
  tell({hiddenWaves, hiddenChange: norm(wiggleOf(hiddenWaves)) / norm(problem.exact)});

  openLab('singular', {j: {label: 'Index j', stops: wholeStops(x.length), start: 4}}, ({j}) => {
    const v = problem.right.slice((j - 1) * x.length, j * x.length);
    const height = peak(problem.right);
    return {
      charts: [
        {title: 'Singular values σⱼ', x: {label: 'index j'}, y: {log: true},
          traces: [{...byIndex(sigma), colour: INK.sigma, style: 'dots'},
            {x: [j], y: [sigma[j - 1]], colour: INK.solution, style: 'mark'}]},
        {title: 'Singular vector vⱼ', x: {label: along, range: [0, 1]},
          y: {range: [-height, height]}, traces: [{x, y: v, colour: INK.solution, style: 'line'}]},
      ],
      table: [['j', 'σⱼ', 'changes of sign'],
        [j, sigma[j - 1], v.filter((value, i) => i > 0 && value * v[i - 1] < 0).length]],
      command: commandLine(['spectrum', ...words, '--vectors', String(j)]),
    };
  });
  tell({sigma10: sigma[9], sigma20: sigma[19], sigma30: sigma[29],
    sigma30Guess: sigma[19] ** 2 / sigma[9]});

  /** @param {number} noise */
  const floorAt = noise => noise * norm(problem.clean.beta) / Math.sqrt(x.length);

  /** @param {number} noise */
  const countAbove = noise => problem.clean.beta.filter(c => Math.abs(c) > floorAt(noise)).length;

  openLab('picard', {noise: noiseSlider(-12, 0.01)}, ({noise}) => {
    const floor = floorAt(noise);
    const chart = picardChart(problem, dataAt(problem, 'beta', noise), [
      {...byIndex(problem.clean.beta), colour: INK.exact, style: 'thin', name: 'exact'},
      {x: [1, x.length], y: [floor, floor], colour: INK.exact, style: 'dashed',
        name: 'noise floor'},
    ]);
    return {
      charts: [{...chart, y: {log: true, range: [1e-17, 1e10]}}],
      table: [['noise floor', 'exact coefficients above it'], [floor, countAbove(noise)]],
    };
  });
  tell({aboveCoarse: countAbove(0.01), aboveFine: countAbove(1e-6)});

  openLab('amplified', {noise: noiseSlider(-14, 1e-12)}, ({noise}) => {
    const beta = dataAt(problem, 'beta', noise);
    const methods = [plainMethod(problem, beta, INK.solution)];
    return {
      charts: [strayChart('Measured pull b', b, synthesise(problem.left, beta), 'with noise',
        INK.data), solutionChart(problem, methods, along)],
      table: methodTable(methods),
      command: regularizeCommand(words, noise, methods),
    };
  });

  /** @param {number} noise */
  const plainError = noise =>
    plainMethod(problem, dataAt(problem, 'beta', noise), '').solution.error;
  tell({rodCondition: condition(problem), ruinousNoise: 1e-6 / plainError(1e-6)});

  const lambdas = logStops(-6, 1, 10);
  const level = 0.001;
  openLab('regularized', {
    lambda: {label: 'Tikhonov λ', stops: lambdas, start: 5e-5},
    terms: {label: 'Terms k', stops: wholeStops(x.length - 1), start: 2},
    noise: noiseSlider(-6, level),
  }, ({lambda, terms, noise}) => {
    const beta = dataAt(problem, 'beta', noise);
    const methods = [truncationMethod(problem, beta, terms), tikhonovMethod(problem, beta, lambda)];
    /** @type {Trace[]} */
    const guides = [
      {x: [1, x.length], y: [lambda, lambda], colour: INK.tikhonov, style: 'dashed', name: 'λ'},
      {x: [terms + 0.5, terms + 0.5], y: [1e-30, 1e30], colour: INK.truncation, style: 'thin',
        name: 'k'},
    ];
    return {
      charts: [solutionChart(problem, methods, along, []),
        {...picardChart(problem, beta, guides), y: {log: true, range: [1e-7, 1e3]}},
        factorChart(methods), lCurveChart(problem, beta, methods, lambdas)],
      table: methodTable(methods),
      command: regularizeCommand(words, noise, methods),
    };
  });
  const best = bestLambda(problem, level, lambdas);
  const fits = lambdas
    .map(lambda => ({lambda, ...tikhonovMethod(problem, dataAt(problem, 'beta', level), lambda)}))
    .filter(({solution}) => solution.residual <= level);
  const loosest = fits[fits.length - 1];
  tell({rodLambda: best.lambda, rodError: best.error, rodPlainError: plainError(level),
    discrepancyLambda: loosest.lambda, discrepancyError: loosest.solution.error});
}
