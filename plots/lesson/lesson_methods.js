// The regularizers that the steps compare, and their sliders.
/* exported logStops, wholeStops, noiseSlider, plainMethod, tikhonovMethod, truncationMethod,
   methodTable */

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

/** @param {Problem} problem @param {number[]} beta @param {number} lambda @returns {Method} */
function tikhonovMethod(problem, beta, lambda) {
  const factors = tikhonov(problem, lambda);
  return {name: 'Tikhonov', word: `tikhonov:${showNumber(lambda)}`, colour: INK.tikhonov, factors,
    solution: solve(problem, beta, factors)};
}

/** @param {Problem} problem @param {number[]} beta @param {number} terms @returns {Method} */
function truncationMethod(problem, beta, terms) {
  const factors = truncation(problem, terms);
  return {name: 'truncation', word: `tsvd:${terms}`, colour: INK.truncation, factors,
    solution: solve(problem, beta, factors)};
}

/** @param {Method[]} methods */
function methodTable(methods) {
  return [['method', 'error', 'residual', '‖f‖'],
    ...methods.map(({name, solution}) => [name, solution.error, solution.residual, solution.norm])];
}
