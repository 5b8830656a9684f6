// A lab is the sliders of one step, with the charts, the numbers and the command that follow them.
/* exported openLab */

/**
 * @typedef {object} Slider
 * @property {string} label
 * @property {number[]} stops
 * @property {number} start one of the stops; failing that, the last is taken
 * @property {(value: number) => string} [show]
 */

/**
 * A figure that is not a chart.
 * @typedef {{title: string, draw: (width: number) => Element}} Picture
 */

/**
 * @typedef {object} View
 * @property {(Chart | Picture)[]} charts always as many
 * @property {(string | number)[][]} table its first row is the header
 * @property {string} [command]
 */

/**
 * A button that moves a slider by one stop, which a finger cannot. The keyboard has its arrows.
 * @param {HTMLInputElement} input @param {number} step @param {string} label of the slider
 */
function makeNudge(input, step, label) {
  const button = html('button', {type: 'button', tabindex: -1,
    'aria-label': `${label}: ${step < 0 ? 'previous' : 'next'}`}, step < 0 ? '‹' : '›');
  button.addEventListener('click', () => {
    input.valueAsNumber += step;
    input.dispatchEvent(new Event('input', {bubbles: true}));
  });
  return button;
}

/**
 * The browser's own slider brings the keyboard, touch and screen readers with it.
 * @param {string} id @param {Slider} slider
 */
function makeSlider(id, {label, stops, start, show = showNumber}) {
  const last = stops.length - 1;
  const input = html('input', {id, type: 'range', min: 0, max: last, autocomplete: 'off',
    value: stops.includes(start) ? stops.indexOf(start) : last});
  const output = html('span', {class: 'value', 'aria-hidden': 'true'});
  const read = () => stops[input.valueAsNumber];
  const announce = () => {
    output.textContent = show(read());
    input.setAttribute('aria-valuetext', show(read()));
  };
  input.addEventListener('input', announce);
  announce();
  const row = html('div', {class: 'slider'}, html('label', {for: id}, label), output, input,
    makeNudge(input, -1, label), makeNudge(input, 1, label));
  return {row, read};
}

/** @param {(string | number)[][]} rows */
function makeRows([header, ...rows]) {
  return [
    html('tr', {}, ...header.map(text => html('th', {scope: 'col'}, String(text)))),
    ...rows.map(row => html('tr', {}, ...row.map(cell => html('td', {}, showValue(cell))))),
  ];
}

/** @param {HTMLElement} figure @param {Chart | Picture} content @param {number} width */
function drawFigure(figure, content, width) {
  figure.replaceChildren(html('figcaption', {}, content.title),
    ...'draw' in content ? [content.draw(width)] : drawChart(content, width));
}

/**
 * @template {string} Name
 * @param {string} id of the element to fill
 * @param {Record<Name, Slider>} sliders
 * @param {(values: Record<Name, number>) => View} describe
 */
function openLab(id, sliders, describe) {
  const lab = findOne(`#${id}`);
  const names = /** @type {Name[]} */ (Object.keys(sliders));
  const made = names.map(name => makeSlider(`${id}-${name}`, sliders[name]));
  const charts = html('div', {class: 'charts'});
  const table = html('table', {'aria-live': 'polite'});
  const command = html('pre', {class: 'command'});
  lab.append(html('div', {class: 'sliders'}, ...made.map(slider => slider.row)), charts,
    table, command);

  let drawnWidth = 0;
  const update = () => {
    drawnWidth = lab.clientWidth;
    const values = Object.fromEntries(names.map((name, i) => [name, made[i].read()]));
    const view = describe(/** @type {Record<Name, number>} */ (values));
    if (!charts.firstChild) charts.append(...view.charts.map(() => html('figure', {})));
    // Measuring between drawings would lay the page out again for each.
    const figures = findAll('figure', charts);
    const widths = figures.map(figure => Math.max(200, figure.clientWidth));
    figures.forEach((figure, i) => drawFigure(figure, view.charts[i], widths[i]));
    table.replaceChildren(...makeRows(view.table));
    showCommand(command, view.command || '');
  };
  lab.addEventListener('input', update);
  window.addEventListener('resize', () => lab.clientWidth !== drawnWidth && update());
  update();
}
