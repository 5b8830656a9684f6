// The decompositions that the library computed; studies/lesson/payload.c writes them.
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

/** @typedef {Problem & {name: string, left: number[]}} ClassicProblem */

/**
 * `diagonal` is v_j^T E~ H v_j. The rest describe the exact source in the SVD of E L^-1.
 * @typedef {Problem & {diagonal: number[], alpha: number[], envelope: number[], tail: number}}
 *     ImmersedProblem
 */

/**
 * @typedef {object} Kernel
 * @property {string} name
 * @property {string} colour
 * @property {number | null} smoothness k for class C^k, or null if smooth
 * @property {number[]} r
 * @property {number[]} phi
 * @property {ImmersedProblem[]} problems one for each grid spacing
 */

/**
 * @typedef {object} Lesson
 * @property {{dx: string, spacing: string, source: string, seed: string,
 *     definitions: string[] | null}} options as they were typed
 * @property {ClassicProblem} classic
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
  return JSON.parse(String(holder.textContent), (_, value) => {
    if (value && value.f64) return unpack(value.f64, 8);
    return value && value.f32 ? unpack(value.f32, 4) : value;
  });
}

const lesson = readLesson();
