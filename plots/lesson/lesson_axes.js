// The range, the ticks and the scale of an axis.
/* exported makeScale */

/**
 * @typedef {object} Axis
 * @property {string} [label]
 * @property {boolean} [log]
 * @property {number[]} [range] values that it must span; by default all that are drawn
 */

/**
 * @typedef {object} Scale
 * @property {(value: number) => number} place in pixels; not finite if it has no place
 * @property {{value: number, text: string}[]} ticks
 */

/**
 * The multiples of `step` from `low` to `high`.
 * @param {number} low
 * @param {number} high
 * @param {number} step
 */
const multiples = (low, high, step) => {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({length: Math.floor(high / step + 1e-9) - first + 1},
    (_, i) => (first + i) * step);
};

/** @param {number} low @param {number} high @param {number} most */
function linearTicks(low, high, most) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = unit * ([1, 2, 5].find(m => (high - low) / (m * unit) <= most) || 10);
  return multiples(low, high, step)
    .map(value => ({value, text: showNumber(value).replace(/^-/, '−')}));
}

/**
 * @param {number} low
 * @param {number} high both logarithms
 * @param {number} most
 */
function logTicks(low, high, most) {
  if (high - low < 2) {
    const powers = multiples(Math.floor(low), high, 1);
    const values = powers.flatMap(power => [1, 2, 5].map(m => m * 10 ** power))
      .filter(value => value >= 10 ** low && value <= 10 ** high);
    return values.length < 2 ? linearTicks(10 ** low, 10 ** high, most)
      : values.map(value => ({value, text: showNumber(value)}));
  }
  return multiples(low, high, Math.ceil((high - low) / most))
    .map(power => ({value: 10 ** power, text: power ? `10${superscript(power)}` : '1'}));
}

/**
 * @param {Axis} axis @param {number[]} drawn
 * @param {number} from the pixel of the low end
 * @param {number} to
 * @param {number} most ticks
 * @returns {Scale}
 */
function makeScale(axis, drawn, from, to, most) {
  const warp = axis.log ? Math.log10 : Number;
  const values = (axis.range || drawn).map(value => warp(value)).filter(Number.isFinite);
  const [least, largest] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const margin = 0.04 * (largest - least) || 0.5;
  const low = least - margin;
  const high = largest + margin;
  return {
    place: value => from + (to - from) * (warp(value) - low) / (high - low),
    ticks: (axis.log ? logTicks : linearTicks)(low, high, most),
  };
}
