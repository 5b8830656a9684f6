// Regularized solutions: f = sum phi_j (u_j^T b / sigma_j) v_j, for filter factors phi_j.
/* exported mean, least, most, condition, analyse, dataAt, tikhonov, truncation, solve,
   solveFiltered, measure, traceTikhonov, crossValidate, bestLambda */

/**
 * @typedef {object} Solution
 * @property {number[]} f
 * @property {number} error max |f - exact| / max |exact|
 * @property {number} residual |A f - b| / |b|
 * @property {number} norm |f|
 */

/** @param {number[]} x */
const total = x => x.reduce((sum, value) => sum + value, 0);

/** @param {number[]} x */
const mean = x => total(x) / x.length;

/** @param {number[]} x */
const norm = x => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));

/** @param {number[]} x */
const peak = x => Math.max(...x.map(Math.abs));

/**
 * The first item with the least score.
 * @template T @param {T[]} items @param {(item: T) => number} score
 */
function least(items, score) {
  const scores = items.map(score);
  return items[scores.indexOf(Math.min(...scores))];
}

/** @template T @param {T[]} items @param {(item: T) => number} score */
const most = (items, score) => least(items, item => -score(item));

/** @param {{sigma: number[]}} matrix */
const condition = ({sigma}) => sigma[0] / sigma[sigma.length - 1];

/** @param {Problem} problem @param {number[]} f */
const errorOf = ({exact}, f) => peak(f.map((value, i) => value - exact[i])) / peak(exact);

/**
 * The sum of c_j times column j.
 * @param {number[]} basis
 * @param {number[]} c
 */
function synthesise(basis, c) {
  return c.map((_, i) => c.reduce((sum, weight, j) => sum + weight * basis[j * c.length + i], 0));
}

/**
 * The product of x with each column.
 * @param {number[]} basis
 * @param {number[]} x
 */
function analyse(basis, x) {
  return x.map((_, j) => x.reduce((sum, value, i) => sum + value * basis[j * x.length + i], 0));
}

/**
 * Anything linear in b, at a noise level between 0 and 1.
 * @param {Problem} problem @param {keyof Data} part @param {number} level
 */
function dataAt(problem, part, level) {
  return problem.clean[part].map((clean, j) => clean + level * (problem.noisy[part][j] - clean));
}

/** @param {{sigma: number[]}} problem @param {number} lambda */
function tikhonov(problem, lambda) {
  return problem.sigma.map(sigma => sigma ** 2 / (sigma ** 2 + lambda ** 2));
}

/** @param {Problem} problem @param {number} terms */
function truncation(problem, terms) {
  return problem.sigma.map((_, j) => j < terms ? 1 : 0);
}

/**
 * The two sizes that the L-curve compares.
 * @param {Problem} problem @param {number[]} beta @param {number[]} factors
 */
function measure(problem, beta, factors) {
  return {
    residual: norm(beta.map((b, j) => (1 - factors[j]) * b)) / norm(beta),
    norm: norm(beta.map((b, j) => factors[j] * b / problem.sigma[j])),
  };
}

/**
 * The vector with coefficients c, and its error.
 * @param {Problem} problem
 * @param {number[]} c
 */
function assemble(problem, c) {
  const f = synthesise(problem.right, c);
  return {f, error: errorOf(problem, f)};
}

/** @param {Problem} problem @param {number[]} beta @param {number[]} factors @returns {Solution} */
function solve(problem, beta, factors) {
  const c = beta.map((b, j) => factors[j] * b / problem.sigma[j]);
  return {...assemble(problem, c), ...measure(problem, beta, factors)};
}

/**
 * E~ H f mixes the v_j, so it has no factors; the library has applied it already.
 * @param {ImmersedProblem} problem
 * @param {number} level of the noise
 * @returns {Solution}
 */
function solveFiltered(problem, level) {
  const beta = dataAt(problem, 'beta', level);
  const c = dataAt(problem, 'filtered', level);
  const residual = norm(beta.map((b, j) => problem.sigma[j] * c[j] - b)) / norm(beta);
  return {...assemble(problem, c), residual, norm: norm(c)};
}

/**
 * The L-curve.
 * @param {Problem} problem
 * @param {number[]} beta
 * @param {number[]} lambdas
 */
function traceTikhonov(problem, beta, lambdas) {
  return lambdas.map(lambda => measure(problem, beta, tikhonov(problem, lambda)));
}

/**
 * The scores that GCV and robust GCV minimize.
 * @param {Problem} problem @param {number[]} beta @param {number} lambda
 */
function crossValidate(problem, beta, lambda) {
  const factors = tikhonov(problem, lambda);
  const dropped = factors.map(factor => 1 - factor);
  const gcv = (norm(beta.map((b, j) => dropped[j] * b)) / total(dropped)) ** 2;
  return {gcv, rgcv: gcv * (0.1 + 0.9 * mean(factors.map(factor => factor ** 2)))};
}

/**
 * Of `lambdas`, the one whose solution errs least.
 * @param {Problem} problem @param {number} level of the noise @param {number[]} lambdas
 */
function bestLambda(problem, level, lambdas) {
  const beta = dataAt(problem, 'beta', level);
  const trials = lambdas.map(lambda =>
    ({lambda, error: solve(problem, beta, tikhonov(problem, lambda)).error}));
  return least(trials, trial => trial.error);
}
