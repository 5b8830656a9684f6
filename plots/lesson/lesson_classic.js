// The labs of steps 1 to 5, on the gravity problem.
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

  openLab('smoothing', {waves: {label: 'Waves', stops: wholeStops(12), start: 2}}, ({waves}) => {
    const ripple = x.map(t => 0.5 * Math.sin(Math.PI * t) * Math.sin(2 * Math.PI * waves * t));
    const f = problem.exact.map((value, i) => value + ripple[i]);
    const b = smooth(problem.exact);
    return {
      charts: [strayChart('Buried density f', problem.exact, f, 'with the ripple', INK.solution),
        strayChart('Measured field b = Af', b, smooth(f), 'with the ripple', INK.data)],
      table: [['‖Δf‖ / ‖f‖', '‖Δb‖ / ‖b‖'],
        [norm(ripple) / norm(problem.exact), norm(smooth(ripple)) / norm(b)]],
    };
  });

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

  openLab('picard', {noise: noiseSlider(-12, 1e-6)}, ({noise}) => {
    const floor = noise * norm(problem.clean.beta) / Math.sqrt(x.length);
    /** @type {Trace} */
    const guide = {x: [1, x.length], y: [floor, floor], colour: INK.exact, style: 'dashed',
      name: 'noise floor'};
    const chart = picardChart(problem, dataAt(problem, 'beta', noise), [guide]);
    return {
      charts: [{...chart, y: {log: true, range: [1e-17, 1e10]}}],
      table: [['noise floor', 'exact coefficients above it'],
        [floor, problem.clean.beta.filter(beta => Math.abs(beta) > floor).length]],
    };
  });

  openLab('amplified', {noise: noiseSlider(-14, 1e-12)}, ({noise}) => {
    const beta = dataAt(problem, 'beta', noise);
    const methods = [plainMethod(problem, beta, INK.solution)];
    return {
      charts: [strayChart('Measured field b', synthesise(problem.left, problem.clean.beta),
        synthesise(problem.left, beta), 'with noise', INK.data),
      solutionChart(problem, methods, along, false)],
      table: methodTable(methods),
      command: regularizeCommand(words, noise, methods),
    };
  });

  const lambdas = logStops(-8, 1, 10);
  openLab('regularized', {
    lambda: {label: 'Tikhonov λ', stops: lambdas, start: 0.001},
    terms: {label: 'Terms k', stops: wholeStops(x.length - 1), start: 3},
    noise: noiseSlider(-8, 1e-3),
  }, values => compareMethods(problem, values, {words, along, lambdas, rivals: []}));
}
