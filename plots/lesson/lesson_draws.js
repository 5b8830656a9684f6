// The lab of step 6: GCV and robust GCV, on one draw of the noise after another.
{
  const problem = lesson.classic;
  const lambdas = logStops(-13, 2, 5);
  const rules = /** @type {const} */ ([
    {key: 'gcv', name: 'GCV', colour: INK.solution},
    {key: 'rgcv', name: 'robust GCV', colour: INK.mended},
  ]);

  const trials = problem.draws.map(draw => {
    const beta = analyse(problem.left, draw.b);
    const methods = rules.map(rule => ({...tikhonovMethod(problem, beta, draw[rule.key]), ...rule,
      word: `tikhonov:${rule.key}`, lambda: draw[rule.key]}));
    return {seed: draw.seed, beta, methods};
  });
  const numbers = wholeStops(trials.length);
  const errors = rules.map((_, i) => trials.map(({methods}) => methods[i].solution.error));

  /** @param {typeof trials[0]} trial @returns {Chart} */
  const scoreChart = ({beta, methods}) => {
    const scores = lambdas.map(lambda => crossValidate(problem, beta, lambda));
    const picks = methods.map(({key, lambda}) => crossValidate(problem, beta, lambda)[key]);
    return {
      title: 'Each rule takes its lowest score',
      x: {label: 'λ', log: true},
      y: {log: true, range: [...picks, 30 * Math.max(...picks)]},
      traces: methods.flatMap(({key, name, colour, lambda}, i) => [
        {x: lambdas, y: scores.map(score => score[key]), colour, name, style: 'line'},
        {x: [lambda], y: [picks[i]], colour, style: 'mark'},
      ]),
    };
  };

  /** @param {number} draw @returns {Chart} */
  const errorChart = draw => ({
    title: 'The error in every draw',
    x: {label: 'draw'},
    y: {log: true},
    traces: [
      {x: [1, trials.length], y: [1, 1], colour: INK.exact, style: 'dashed', name: 'error of 1'},
      ...rules.flatMap(({name, colour}, i) => /** @type {Trace[]} */ ([
        {x: numbers, y: errors[i], colour, name, style: 'dots'},
        {x: [draw], y: [errors[i][draw - 1]], colour, style: 'mark'},
      ])),
    ],
  });

  const [plain, robust] = errors;
  const gaps = plain.map((error, i) => Math.abs(Math.log2(error / robust[i])));
  const start = 1 + gaps.findIndex(gap => gap <= Math.max(1, Math.min(...gaps)));
  openLab('draws', {draw: {label: 'Draw', stops: numbers, start}}, ({draw}) => {
    const trial = trials[draw - 1];
    return {
      charts: [scoreChart(trial), solutionChart(problem, trial.methods, 'position', []),
        errorChart(draw)],
      table: [['rule', 'λ', 'error'],
        ...trial.methods.map(({name, lambda, solution}) => [name, lambda, solution.error])],
      command: regularizeCommand(['--problem', problem.name], problem.drawLevel, trial.methods,
        String(trial.seed)),
    };
  });
  tell({drawCount: trials.length, drawLevel: problem.drawLevel,
    gcvFailures: plain.filter(error => error > 1).length, gcvWorst: peak(plain),
    robustWorst: peak(robust)});
}
