// Charts in SVG, drawn at the width that they are shown, so their text stays legible on a phone.
/* exported drawChart */

/**
 * @typedef {object} Trace
 * @property {number[]} x
 * @property {number[]} y
 * @property {string} colour
 * @property {'line' | 'thin' | 'dashed' | 'dots' | 'mark'} style a class in lesson.css
 * @property {string} [name] for the legend
 */

/** @typedef {{title: string, x: Axis, y: Axis, traces: Trace[]}} Chart */

const MARGIN = {left: 52, right: 10, top: 6, bottom: 38};

/**
 * A dot is a line of no length with a round cap, so a whole trace is one element.
 * @param {Trace} trace
 * @param {number[][]} points in pixels
 */
function drawTrace(trace, points) {
  const apart = trace.style === 'dots' || trace.style === 'mark';
  const steps = points.filter(point => point.every(Number.isFinite)).map((point, i) => {
    const at = point.map(pixel => Math.max(-1e5, Math.min(1e5, pixel)).toFixed(1)).join(' ');
    return apart ? `M${at}h0` : `${i ? 'L' : 'M'}${at}`;
  });
  const crowded = trace.style === 'dots' && points.length > 100;
  return svg('path',
    {class: crowded ? 'specks' : trace.style, stroke: trace.colour, d: steps.join('')});
}

/** @param {Trace} trace */
function drawLegendEntry(trace) {
  const points = {mark: [11], dots: [4, 11, 18], line: [2, 20], thin: [2, 20], dashed: [2, 20]};
  const sample = drawTrace(trace, points[trace.style].map(x => [x, 6]));
  return html('li', {}, svg('svg', {width: 22, height: 12, 'aria-hidden': 'true'}, sample),
    String(trace.name));
}

/** @param {Chart} chart @param {number} width */
function drawPlot(chart, width) {
  const height = Math.round(Math.max(190, Math.min(300, 0.58 * width)));
  const {left, top} = MARGIN;
  const right = width - MARGIN.right;
  const bottom = height - MARGIN.bottom;
  const x = makeScale(chart.x, chart.traces.flatMap(t => t.x), left, right, width < 500 ? 6 : 10);
  const y = makeScale(chart.y, chart.traces.flatMap(t => t.y), bottom, top, 6);
  const grid = [...x.ticks.map(tick => `M${x.place(tick.value)} ${top}V${bottom}`),
    ...y.ticks.map(tick => `M${left} ${y.place(tick.value)}H${right}`)];
  const box = {x: left, y: top, width: right - left, height: bottom - top};
  return svg('svg', {viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': chart.title},
    svg('path', {class: 'grid', d: grid.join('')}),
    svg('path', {class: 'frame', d: `M${left} ${top}V${bottom}H${right}`}),
    ...x.ticks.map(tick => svg('text', {x: x.place(tick.value), y: bottom + 16}, tick.text)),
    ...y.ticks.map(tick =>
      svg('text', {class: 'side', x: left - 5, y: y.place(tick.value) + 4}, tick.text)),
    svg('text', {x: (left + right) / 2, y: height - 5}, chart.x.label || ''),
    // A nested svg clips what it holds.
    svg('svg', {...box, viewBox: Object.values(box).join(' ')}, ...chart.traces.map(trace =>
      drawTrace(trace, trace.x.map((value, i) => [x.place(value), y.place(trace.y[i])])))));
}

/** @param {Chart} chart @param {number} width */
function drawChart(chart, width) {
  return [drawPlot(chart, width),
    html('ul', {class: 'legend'}, ...chart.traces.filter(t => t.name).map(drawLegendEntry))];
}
