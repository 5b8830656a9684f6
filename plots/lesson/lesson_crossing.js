// The labs of steps 8 and 9: a small circle crosses a cell.
{
  const {kernels} = lesson;
  const {stops} = roughest.crossing;
  const marked = markedPoint(roughest.crossing);
  const shifts = stops.map(stop => stop.shift);

  /** @type {Slider} */
  const shiftSlider = {label: 'Shift in cells', stops: [...shifts.keys()], start: 0,
    show: i => showNumber(shifts[i])};

  /**
   * The range holds every stop, so that only the source moves.
   * @param {Kernel} kernel @param {number} stop @returns {Chart}
   */
  const sourceChart = ({crossing, colour}, stop) => {
    const y = crossing.stops[stop].f;
    const x = y.map((_, k) => 360 * k / y.length);
    return {
      title: 'The source f round the circle',
      x: {label: 'angle in degrees', range: [0, 360]},
      y: {range: [0.9, 1.1, ...crossing.stops.flatMap(({f}) => f)]},
      traces: [
        {x: [0, 360], y: [1, 1], colour: INK.exact, style: 'dashed', name: 'exact'},
        {x, y, colour, style: 'thin'},
        {x, y, colour, style: 'dots', name: 'computed'},
        {x: [x[marked]], y: [y[marked]], colour: INK.tikhonov, style: 'mark', name: 'marked point'},
      ],
    };
  };

  /** @param {Kernel} kernel */
  const markedSource = ({crossing}) => crossing.stops.map(({f}) => f[marked]);

  /** @param {Kernel} kernel */
  const swingOf = kernel => Math.max(...markedSource(kernel)) - Math.min(...markedSource(kernel));

  openLab('circle', {shift: shiftSlider}, ({shift}) => {
    const {f} = stops[shift];
    return {
      charts: [circlePicture(roughest, shifts[shift]), sourceChart(roughest, shift),
        weightsPicture(roughest, shifts[shift]), kernelChart(roughest, [])],
      table: [['f at the marked point', 'least f', 'largest f', 'mean of f'],
        [f[marked], Math.min(...f), Math.max(...f), mean(f)]],
      command: crossingCommand(roughest, shifts[shift]),
    };
  });
  for (const figure of findAll('#circle figure').filter(e => findOne('.stencil', e))) {
    makeDraggable(figure, /** @type {HTMLInputElement} */ (findOne('#circle-shift')));
  }
  const means = stops.map(({f}) => mean(f));
  const drift = Math.abs(stops[stops.length - 1].f[marked] - stops[0].f[marked]);
  tell({mostlyDrift: drift > swingOf(roughest) / 2,
    circlePoints: stops[0].f.length, sourceJumps: swingOf(roughest) > 0.1,
    markedLeast: Math.min(...markedSource(roughest)),
    markedLargest: Math.max(...markedSource(roughest)),
    meanLeast: Math.min(...means), meanLargest: Math.max(...means)});

  openLab('ripple', {kernel: kernelSlider, shift: shiftSlider}, values => {
    const kernel = kernels[values.kernel];
    const {crossing, colour} = kernel;
    const loss = crossing.stops.map(({d}) => d[marked] / crossing.h);
    const y = loss.map(value => value - mean(loss));
    /** @type {Chart} */
    const lossChart = {
      title: 'd / h at the marked point, less its mean',
      x: {label: 'shift in cells'},
      y: {},
      traces: [{x: shifts, y, colour, style: 'line'},
        {x: [shifts[values.shift]], y: [y[values.shift]], colour: INK.tikhonov, style: 'mark'}],
    };
    return {
      charts: [kernelChart(kernel, kernels), sourceChart(kernel, values.shift), lossChart,
        rippleChart(kernel)],
      table: [['width', 'smearing', 'ripple', 'swing'],
        [kernel.width, mean(crossing.stops.flatMap(({d}) => d)) / crossing.h, kernel.ripple,
          swingOf(kernel)]],
      command: crossingCommand(kernel, shifts[values.shift]),
    };
  });
  const narrowWidth = Math.max(4, Math.min(...kernels.map(kernel => kernel.width)));
  const quietest = least(kernels.filter(kernel => kernel.width <= narrowWidth), k => k.ripple);
  const designed = kernels.find(kernel => kernel.name === 'designed:4');
  const roma = kernels.find(kernel => kernel.name === 'roma');
  const wildest = most(kernels, swingOf);
  tell({wildest: wildest.ripple < roughest.ripple && wildest.name,
    narrowWidth, quietest: quietest.name, quietestRipple: quietest.ripple,
    quietestSwing: swingOf(quietest), roughestRipple: roughest.ripple,
    roughestSwing: swingOf(roughest), quietestIsOther: quietest !== roughest,
    hasDesigned: Boolean(designed),
    designedGain: designed && roma ? Math.round(roma.ripple / designed.ripple) : false});
}
