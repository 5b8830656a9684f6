// The kernels that the page was made with: their words, their charts and their slider.
/* exported roughest, phiAt, kernelSlider, kernelChart, rippleChart */

/** The first examples use the kernel that shows the trouble best. */
const roughest = most(lesson.kernels, kernel => kernel.ripple);

/** @type {Slider} */
const kernelSlider = {label: 'Kernel', stops: [...lesson.kernels.keys()],
  start: lesson.kernels.indexOf(roughest), show: i => lesson.kernels[i].name};

/** @type {Record<string, string>} */
const FAMILIES = {
  hat: 'a triangle, whose weights give plain linear interpolation',
  cosine: 'one arch of a cosine wave, from trough to trough',
  roma: 'the narrow bump of Roma, Peskin and Berger',
  peskin: "Peskin's standard bump",
  gauss: 'a Gaussian bell, cut off where it has all but vanished',
  bao5: 'a bump by Bao, Kaye and Peskin',
  bao6: 'a bump by Bao, Kaye and Peskin',
  m4prime: "Monaghan's interpolating cubic",
  bspline: 'a B-spline, which is a box averaged again and again',
  es: 'the exponential of a semicircle',
  designed: 'a bump whose shape was fitted by computer to make little noise',
};

/** @param {Kernel} kernel */
function describeOrigin(kernel) {
  const definition = definitionOf(kernel);
  const base = kernel.name.replace(/(-s\d+)+$/, '');
  const formula = definition && definition.split(':').slice(2).join(':');
  const shape = formula ? `a bump in proportion to ${formula}, at r cells from its centre`
    : FAMILIES[base.split(':')[0]] || "one of ibspec's own kernels";
  const passes = total(kernel.name.slice(base.length).split('-s').map(Number));
  if (!passes) return shape;
  const averaged = `averaged ${['once', 'twice'][passes - 1] || `${passes} times`}`;
  const known = lesson.kernels.some(other => other.name === base);
  return `${known ? base : shape}, ${averaged} over a sliding window of one cell`;
}

/** @param {Kernel} kernel */
function describeSmoothness({smoothness}) {
  if (smoothness === null) return 'is smooth';
  if (smoothness < 1) return smoothness < 0 ? 'has jumps' : 'has corners';
  return `has ${smoothness} continuous derivative${smoothness > 1 ? 's' : ''}`;
}

/**
 * The words that follow "NAME is".
 * @param {Kernel} kernel
 */
function describeKernel(kernel) {
  return [
    `${describeOrigin(kernel)}.`,
    `It is ${showNumber(kernel.width)} cells wide, and ${describeSmoothness(kernel)}.`,
    kernel.negativeLobes && 'Some of its weights are negative.',
    !kernel.keepsConstants && 'Its weights do not sum to exactly one.',
    kernel.keepsConstants && !kernel.keepsLines
      && 'It misreads even a temperature that rises in a straight line.',
  ].filter(Boolean).join(' ');
}

/**
 * Between the library's samples, and zero past the last.
 * @param {Kernel} kernel @param {number} r in cells
 */
function phiAt({phi, perCell}, r) {
  const place = Math.abs(r) * perCell;
  const i = Math.floor(place);
  return i + 1 < phi.length ? phi[i] + (place - i) * (phi[i + 1] - phi[i]) : 0;
}

/** @param {Kernel} chosen @param {Kernel[]} behind @returns {Chart} */
function kernelChart(chosen, behind) {
  const x = Array.from({length: 201}, (_, i) => (i - 100) / 25);
  /** @param {Kernel} kernel @returns {Trace} */
  const shape = kernel =>
    ({x, y: x.map(r => phiAt(kernel, r)), colour: `${kernel.colour}50`, style: 'thin'});
  return {
    title: `The kernel φ(r)${behind.length > 1 ? ', among the others' : ''}`,
    x: {label: 'distance r in cells'},
    y: {},
    traces: [...behind.map(shape),
      {...shape(chosen), colour: chosen.colour, style: 'line', name: chosen.name}],
  };
}

/** @param {Kernel} chosen @returns {Chart} */
function rippleChart(chosen) {
  return {
    title: 'The ripple of each kernel',
    x: {label: 'width in cells', log: true},
    y: {log: true},
    traces: lesson.kernels.map(kernel => ({x: [kernel.width], y: [kernel.ripple], name: kernel.name,
      colour: kernel.colour, style: kernel === chosen ? 'mark' : 'dots'})),
  };
}

findOne('#kernels').append(...lesson.kernels.map(kernel =>
  html('li', {}, html('code', {}, kernel.name), ` is ${describeKernel(kernel)}`)));
tell({roughest: roughest.name, roughestWords: describeKernel(roughest)});
