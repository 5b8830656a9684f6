// What each kind of chart shows.
/* exported INK, byIndex, solutionChart, picardChart, factorChart, lCurveChart, kernelChart,
   alphaChart */

/** The colours of things other than kernels. The Picard plot's are those of picard.gp. */
const INK = {
  exact: '#707070', sigma: '#000000', data: '#56B4E9', solution: '#882255',
  tikhonov: '#332288', truncation: '#999933',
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
 * @param {Problem} problem @param {Method[]} methods @param {string} along
 * @param {boolean} steady whether to hold the range near the exact solution's, and clip the rest
 * @returns {Chart}
 */
function solutionChart(problem, methods, along, steady) {
  const room = 0.3 * peak(problem.exact);
  const range = [Math.min(...problem.exact) - room, Math.max(...problem.exact) + room];
  const x = problem.position;
  return {
    title: 'Solution',
    x: {label: along, range: [0, 1]},
    y: steady ? {range} : {},
    traces: [
      ...methods.map(({name, colour, solution}) => /** @type {Trace} */ ({
        x, y: solution.f, colour, name,
        style: x.length > 100 && colour !== INK.tikhonov ? 'thin' : 'line',
      })),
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
    title: 'Filter factors',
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

/** @param {Kernel} chosen @returns {Chart} */
function kernelChart(chosen) {
  const others = lesson.kernels.filter(kernel => kernel !== chosen);
  return {
    title: 'Kernel',
    x: {label: 'distance in cells'},
    y: {},
    traces: [
      ...others.map(({r, phi, colour}) => /** @type {Trace} */ (
        {x: r, y: phi, colour: `${colour}50`, style: 'thin'})),
      {x: chosen.r, y: chosen.phi, colour: chosen.colour, style: 'line', name: chosen.name},
    ],
  };
}

/**
 * @param {Kernel} chosen
 * @param {number} grid the index of the spacing
 * @returns {Chart}
 */
function alphaChart(chosen, grid) {
  /** @param {Kernel} kernel @param {'alpha' | 'envelope'} part */
  const relative = (kernel, part) => {
    const problem = kernel.problems[grid];
    return byIndex(problem[part].map(value => value / problem.alpha[0]));
  };
  /** @type {Trace[]} */
  const envelopes = lesson.kernels.map(kernel => ({
    ...relative(kernel, 'envelope'), colour: kernel.colour, name: kernel.name,
    style: kernel === chosen ? 'line' : 'thin',
  }));
  return {
    title: 'αⱼ / α₁ and its envelopes',
    x: {label: 'index j'},
    y: {log: true, range: envelopes.flatMap(({y}) => [Math.min(...y) / 10, Math.max(...y)])},
    traces: [{...relative(chosen, 'alpha'), colour: `${chosen.colour}70`, style: 'dots'},
      ...envelopes],
  };
}
