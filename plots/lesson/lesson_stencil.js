// Pictures of the circle on its grid. Lengths are in cells, so the nodes are at whole numbers.
/* exported markedPoint, circlePicture, weightsPicture, makeDraggable */

/** @typedef {{x: number, y: number}} Place */
/** @typedef {{left: number, bottom: number, nodes: number}} Frame a square of nodes to show */

/**
 * The index of the point that we follow. It is off the axes, so its weights all differ.
 * @param {Crossing} crossing
 */
const markedPoint = crossing => Math.round(crossing.stops[0].f.length / 12);

/** @param {Crossing} crossing @param {number} shift @returns {Place[]} */
function pointsOf({radius, h, stops}, shift) {
  return stops[0].f.map((_, k, all) => {
    const angle = 2 * Math.PI * k / all.length;
    return {x: shift + radius / h * Math.cos(angle), y: radius / h * Math.sin(angle)};
  });
}

/**
 * The marked point's weight on each node of a frame: part of its row of E.
 * @param {Kernel} kernel @param {number} shift @param {Frame} frame
 */
function weightsOf(kernel, shift, {left, bottom, nodes}) {
  const point = pointsOf(kernel.crossing, shift)[markedPoint(kernel.crossing)];
  return Array.from({length: nodes ** 2}, (_, k) => {
    const [x, y] = [left + k % nodes, bottom + Math.floor(k / nodes)];
    return {x, y, weight: phiAt(kernel, x - point.x) * phiAt(kernel, y - point.y)};
  });
}

/**
 * @param {Kernel} kernel @param {number} shift @param {Frame} frame
 * @param {string} title @param {boolean} numbered whether to write the weights out
 * @returns {Picture}
 */
function gridPicture(kernel, shift, frame, title, numbered) {
  const {crossing, colour} = kernel;
  const draw = (/** @type {number} */ width) => {
    const size = Math.min(width, 300);
    const cell = size / frame.nodes;
    /** @param {Place} place */
    const at = ({x, y}) =>
      ({cx: (x - frame.left + 0.5) * cell, cy: size - (y - frame.bottom + 0.5) * cell});
    const lines = wholeStops(frame.nodes).map(i => (i - 0.5) * cell)
      .map(pixel => `M${pixel} 0V${size}M0 ${pixel}H${size}`);
    const weights = weightsOf(kernel, shift, frame).filter(({weight}) => Math.abs(weight) >= 0.005);
    const marked = markedPoint(crossing);
    return svg('svg', {class: 'stencil', viewBox: `0 0 ${size} ${size}`,
      'data-cell': cell, role: 'img', 'aria-label': title},
    svg('path', {class: 'mesh', d: lines.join('')}),
    ...weights.map(node => svg('circle', {...at(node), fill: `${colour}70`,
      r: 0.5 * cell * Math.sqrt(Math.abs(node.weight))})),
    svg('circle', {class: 'body', ...at({x: shift, y: 0}), r: crossing.radius / crossing.h * cell}),
    ...pointsOf(crossing, shift).map((point, k) => svg('circle', {...at(point),
      class: k === marked ? 'marked' : 'point', r: (numbered ? 4 : 2.5) + (k === marked ? 2 : 0)})),
    ...weights.filter(() => numbered).map(node => svg('text',
      {class: 'weight', x: at(node).cx, y: at(node).cy - 9}, node.weight.toFixed(2))));
  };
  return {title, draw};
}

/** @param {Kernel} kernel @param {number} shift */
function circlePicture(kernel, shift) {
  const reach = Math.ceil(kernel.crossing.radius / kernel.crossing.h) + 1;
  return gridPicture(kernel, shift, {left: -reach, bottom: -reach, nodes: 2 * reach + 2},
    'The circle on its grid: drag it sideways', false);
}

/** @param {Kernel} kernel @param {number} shift */
function weightsPicture(kernel, shift) {
  const {x, y} = pointsOf(kernel.crossing, 0)[markedPoint(kernel.crossing)];
  return gridPicture(kernel, shift, {left: Math.floor(x) - 2, bottom: Math.floor(y) - 2, nodes: 6},
    "Close up: the marked point's weights", true);
}

/**
 * Lets the pointer carry the circle, by moving the slider whose whole range is one cell. The
 * picture is replaced at every move, so it is the figure around it that holds the pointer.
 * @param {HTMLElement} figure @param {HTMLInputElement} slider
 */
function makeDraggable(figure, slider) {
  let grip = {x: 0, stop: 0};
  figure.classList.add('draggable');
  figure.addEventListener('pointerdown', event => {
    grip = {x: event.clientX, stop: slider.valueAsNumber};
    figure.setPointerCapture(event.pointerId);
  });
  figure.addEventListener('pointermove', event => {
    if (!figure.hasPointerCapture(event.pointerId)) return;
    const cells = (event.clientX - grip.x) / Number(findOne('svg', figure).dataset.cell);
    slider.valueAsNumber = grip.stop + Math.round(cells * Number(slider.max));
    slider.dispatchEvent(new Event('input', {bubbles: true}));
  });
  // The arrow keys then carry on from where the pointer left off.
  figure.addEventListener('pointerup', () => slider.focus({preventScroll: true}));
}
