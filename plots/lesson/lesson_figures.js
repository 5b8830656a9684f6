// The charts of a problem and its solutions.
/* exported INK, byIndex, solutionChart, picardChart, factorChart, lCurveChart */

/** The colours of things other than kernels. The Picard plot's are those of picard.gp. */
const INK = {
  exact: '#707070', sigma: '#000000', data: '#56B4E9', solution: '#882255',
  tikhonov: '#332288', truncation: '#999933', mended: '#009E73',
};

/**
 * One way to solve a problem, and its outcome.
 * @typedef {object} Method
 * @property {string} name
 * @property {string} word what --method calls it
 * @property {string} colour
 * @property {number[]} factors
 * @property {Solution} solution
 */

/**
 * Sizes against j, counted from 1.
 * @param {number[]} values
 */
function byIndex(values) {
  return {x: values.map((_, j) => j + 1), y: values.map(Math.abs)};
}

/**
 * Lines that joined many zigzags would fill the chart with ink, so those are drawn as dots.
 * @param {number[]} f
 * @returns {Trace['style']}
 */
function styleFor(f) {
  const turns = f.slice(2).filter((value, i) => (value - f[i + 1]) * (f[i + 1] - f[i]) < 0).length;
  return turns > 45 ? 'dots' : turns > 14 ? 'thin' : 'line';
}

/**
 * @param {Problem} problem
 * @param {{name: string, colour: string, solution: {f: number[]}}[]} methods
 * @param {string} along
 * @param {number[]} [held] if given, the range holds these and the exact solution, and no more
 * @returns {Chart}
 */
function solutionChart(problem, methods, along, held) {
  const room = 0.3 * peak(problem.exact);
  const near = [Math.min(...problem.exact) - room, Math.max(...problem.exact) + room];
  const x = problem.position;
  return {
    title: 'Solution f',
    x: {label: along, range: [0, 1]},
    y: held ? {range: [...near, ...held]} : {},
    traces: [
      ...methods.map(({name, colour, solution: {f}}) =>
        ({x, y: f, colour, name, style: styleFor(f)})),
      {x, y: problem.exact, colour: INK.exact, style: 'dashed', name: 'exact'},
    ],
  };
}

/**
 * @param {Problem} problem @param {number[]} beta
 * @param {Trace[]} guides lines to draw beneath
 * @returns {Chart}
 */
function picardChart(problem, beta, guides) {
  const ratio = byIndex(beta.map((b, j) => b / problem.sigma[j]));
  const floor = Math.min(...problem.sigma) / 1e3;
  return {
    title: 'Picard plot',
    x: {label: 'index j'},
    y: {log: true, range: [floor, 100, ...ratio.y.filter(y => y > 100)]},
    traces: [
      {...byIndex(problem.sigma), colour: INK.sigma, style: 'line', name: 'σⱼ'},
      {...byIndex(beta), colour: INK.data, style: 'dots', name: '|uⱼᵀb|'},
      {...ratio, colour: INK.solution, style: 'dots', name: '|uⱼᵀb| / σⱼ'},
      ...guides,
    ],
  };
}

/** @param {Method[]} methods @returns {Chart} */
function factorChart(methods) {
  return {
    title: 'Filter factors φⱼ',
    x: {label: 'index j'},
    y: {range: [0, 1]},
    traces: methods.map(({name, colour, factors}) =>
      ({...byIndex(factors), colour, name, style: 'line'})),
  };
}

/**
 * @param {Problem} problem @param {number[]} beta @param {Method[]} methods
 * @param {number[]} lambdas at which to trace Tikhonov's curve
 * @returns {Chart}
 */
function lCurveChart(problem, beta, methods, lambdas) {
  /** @param {{residual: number, norm: number}[]} points */
  const columns = points => ({x: points.map(p => p.residual), y: points.map(p => p.norm)});
  return {
    title: 'L-curve: ‖f‖ against the residual',
    x: {label: '‖Af − b‖ / ‖b‖', log: true},
    y: {log: true},
    traces: [
      {...columns(traceTikhonov(problem, beta, lambdas)), colour: INK.tikhonov, style: 'thin'},
      ...methods.map(({name, colour, solution}) => /** @type {Trace} */ (
        {...columns([solution]), colour, name, style: 'mark'})),
    ],
  };
}
