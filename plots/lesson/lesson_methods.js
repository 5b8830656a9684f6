// The regularizers that the steps compare, and the view that compares them.
/* exported logStops, wholeStops, noiseSlider, plainMethod, methodTable, compareMethods */

/**
 * Even steps in the logarithm, rounded to two digits.
 * @param {number} firstPower
 * @param {number} lastPower
 * @param {number} perDecade
 */
const logStops = (firstPower, lastPower, perDecade) =>
  Array.from({length: (lastPower - firstPower) * perDecade + 1},
    (_, i) => Number((10 ** (firstPower + i / perDecade)).toPrecision(2)));

/** @param {number} last */
const wholeStops = last => Array.from({length: last}, (_, i) => i + 1);

/** @param {number} firstPower @param {number} start @returns {Slider} */
function noiseSlider(firstPower, start) {
  return {label: 'Noise level', stops: [0, ...logStops(firstPower, -1, 4)], start};
}

/** @param {Problem} problem @param {number[]} beta @param {string} colour @returns {Method} */
function plainMethod(problem, beta, colour) {
  const factors = truncation(problem, beta.length);
  return {name: 'plain solve', word: 'none', colour, factors,
    solution: solve(problem, beta, factors)};
}

/** @param {Method[]} methods */
function methodTable(methods) {
  return [['method', 'error', 'residual', '‖f‖'],
    ...methods.map(({name, solution}) => [name, solution.error, solution.residual, solution.norm])];
}

/**
 * @typedef {object} Setting
 * @property {string[]} words the options that set up the problem
 * @property {string} along the label of its coordinate
 * @property {number[]} lambdas the range of the L-curve
 * @property {Method[]} rivals methods to show beside Tikhonov's and truncation
 */

/**
 * @param {Problem} problem @param {{lambda: number, terms: number, noise: number}} values
 * @param {Setting} setting @returns {View}
 */
function compareMethods(problem, {lambda, terms, noise}, {words, along, lambdas, rivals}) {
  const beta = dataAt(problem, 'beta', noise);
  const methods = [...rivals, ...[
    {name: 'truncation', word: `tsvd:${terms}`, colour: INK.truncation,
      factors: truncation(problem, terms)},
    {name: 'Tikhonov', word: `tikhonov:${showNumber(lambda)}`, colour: INK.tikhonov,
      factors: tikhonov(problem, lambda)},
  ].map(method => ({...method, solution: solve(problem, beta, method.factors)}))];
  /** @type {Trace[]} */
  const guides = [
    {x: [1, beta.length], y: [lambda, lambda], colour: INK.tikhonov, style: 'dashed', name: 'λ'},
    {x: [terms + 0.5, terms + 0.5], y: [1e-30, 1e30], colour: INK.truncation, style: 'thin',
      name: 'k'},
  ];
  return {
    charts: [solutionChart(problem, methods, along, true), picardChart(problem, beta, guides),
      factorChart(methods), lCurveChart(problem, beta, methods, lambdas)],
    table: methodTable(methods),
    command: regularizeCommand(words, noise, methods),
  };
}
