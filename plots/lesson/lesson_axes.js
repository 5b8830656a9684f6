// The range, the ticks and the scale of an axis.
/* exported makeScale */

/**
 * @typedef {object} Axis
 * @property {string} [label]
 * @property {boolean} [log]
 * @property {number[]} [range] values that it must span; by default all that are drawn
 * @property {Scale['ticks']} [ticks] by default round numbers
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

/** @param {number} low @param {number} high @param {number} count */
function linearTicks(low, high, count) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = unit * ([1, 2, 5].find(m => (high - low) / (m * unit) <= count) || 10);
  return multiples(low, high, step)
    .map(value => ({value, text: showNumber(value).replace(/^-/, '−')}));
}

/**
 * @param {number} low
 * @param {number} high both logarithms
 * @param {number} count
 */
function logTicks(low, high, count) {
  if (high - low < 2) {
    const powers = multiples(Math.floor(low), high, 1);
    const values = powers.flatMap(power => [1, 2, 5].map(m => m * 10 ** power))
      .filter(value => value >= 10 ** low && value <= 10 ** high);
    return values.length < 2 ? linearTicks(10 ** low, 10 ** high, count)
      : values.map(value => ({value, text: showNumber(value)}));
  }
  return multiples(low, high, Math.ceil((high - low) / count))
    .map(power => ({value: 10 ** power, text: power ? `10${superscript(power)}` : '1'}));
}

/**
 * @param {Axis} axis @param {number[]} drawn
 * @param {number} from the pixel of the low end
 * @param {number} to
 * @param {number} count of the ticks, at most
 * @returns {Scale}
 */
function makeScale(axis, drawn, from, to, count) {
  const warp = axis.log ? Math.log10 : Number;
  const values = (axis.range || drawn).map(value => warp(value)).filter(Number.isFinite);
  const [smallest, largest] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const margin = 0.04 * (largest - smallest) || 0.5;
  const low = smallest - margin;
  const high = largest + margin;
  return {
    place: value => from + (to - from) * (warp(value) - low) / (high - low),
    ticks: axis.ticks || (axis.log ? logTicks : linearTicks)(low, high, count),
  };
}
