// What the library computed, as studies/lesson writes it.
/* exported lesson */

/**
 * What follows from one right-hand side b.
 * @typedef {object} Data
 * @property {number[]} beta u_j^T b
 * @property {number[]} filtered v_j^T E~ H f for the plain solution f; immersed problems only
 */

/**
 * A f = b, with A = sum sigma_j u_j v_j^T of size n.
 * @typedef {object} Problem
 * @property {number[]} position of each unknown, from 0 to 1
 * @property {number[]} exact the true f
 * @property {number[]} sigma
 * @property {number[]} right the v_j, one after another
 * @property {Data} clean
 * @property {Data} noisy with noise as large as b itself
 */

/**
 * Noisy data b, and the lambda that each rule takes for them.
 * @typedef {{seed: number, b: number[], gcv: number, rgcv: number}} Draw
 */

/**
 * @typedef {Problem & {name: string, left: number[], drawLevel: number, draws: Draw[]}}
 *     ClassicProblem
 */

/**
 * A spread source in the SVD of E L^-1, as in IbsProjection.
 * @typedef {{alpha: number[], envelope: number[], leading: number, tail: number}} Projection
 */

/**
 * @typedef {object} Immersion
 * @property {number} h
 * @property {string} dx h, as it was typed
 * @property {number[]} diagonal v_j^T E~ H v_j
 * @property {Record<'exact' | 'computed' | 'filtered', Projection>} projections
 * @property {{sigma: number[], f: number[], leastShortfall: number}} corrected of
 *     (A + diag d) f = b, with the least d
 */

/** @typedef {Problem & Immersion} ImmersedProblem */

/**
 * A small circle on its way across a cell. Its exact source is 1.
 * @typedef {object} Crossing
 * @property {number} h
 * @property {number} radius
 * @property {number} edge the box reaches from -edge to edge
 * @property {number} spacing ds / h
 * @property {{shift: number, f: number[], d: number[]}[]} stops the shift is in cells
 */

/**
 * @typedef {object} Kernel
 * @property {string} name
 * @property {string} colour
 * @property {number} width in cells
 * @property {number | null} smoothness k for class C^k, or null if smooth
 * @property {boolean} keepsConstants
 * @property {boolean} keepsLines
 * @property {boolean} negativeLobes
 * @property {number} ripple
 * @property {number[]} phi from r = 0 outward
 * @property {number} perCell samples of phi
 * @property {Crossing} crossing
 * @property {ImmersedProblem[]} problems from the coarsest grid to the finest
 */

/**
 * @typedef {object} Photograph
 * @property {string} name
 * @property {number[]} exact its pixels, row after row
 * @property {number[]} noisy blurred, with noise as large as the blurred picture itself
 * @property {number[]} response the top row of a blurred corner pixel
 */

/**
 * @typedef {object} Lesson
 * @property {{dx: string, spacing: string, source: string, seed: string,
 *     definitions: string[] | null}} options as they were typed
 * @property {ClassicProblem} classic
 * @property {Photograph} image
 * @property {Kernel[]} kernels
 */

/**
 * @param {string} text little-endian numbers in base 64
 * @param {number} width in bytes
 */
function unpack(text, width) {
  const letters = atob(text);
  const view = new DataView(new ArrayBuffer(letters.length));
  for (let i = 0; i < letters.length; i++) view.setUint8(i, letters.charCodeAt(i));
  return Array.from({length: letters.length / width}, (_, i) =>
    width === 8 ? view.getFloat64(8 * i, true) : view.getFloat32(4 * i, true));
}

/** @returns {Lesson} */
function readLesson() {
  const holder = /** @type {HTMLElement} */ (document.getElementById('data'));
  holder.remove();
  /** @type {Lesson} */
  const read = JSON.parse(String(holder.textContent), (_, value) => {
    if (value && value.f64) return unpack(value.f64, 8);
    return value && value.f32 ? unpack(value.f32, 4) : value;
  });
  const typed = read.options.dx.split(',');
  for (const {problems} of read.kernels) {
    problems.forEach((problem, i) => problem.dx = typed[i].trim());
    problems.sort((a, b) => b.h - a.h);
  }
  return read;
}

const lesson = readLesson();
