// The labs of steps 10 to 13, on the immersed boundary problem.
{
  const {kernels} = lesson;
  const along = 'fraction of a turn round the circle';
  const grids = roughest.problems;
  const [coarsest, finest] = [grids[0], grids[grids.length - 1]];

  /** @type {Record<'kernel' | 'grid', Slider>} */
  const choices = {
    kernel: kernelSlider,
    grid: {label: 'Spacing h', stops: [...grids.keys()], start: 0, show: i => grids[i].dx},
  };

  /** @param {{kernel: number, grid: number}} values */
  const chosen = values => {
    const kernel = kernels[values.kernel];
    const problem = kernel.problems[values.grid];
    return {kernel, problem, words: immersedWords(kernel, problem),
      plain: plainMethod(problem, problem.clean.beta, kernel.colour)};
  };

  /** @param {ImmersedProblem} problem @param {number} noise @returns {Method} */
  const filterMethod = (problem, noise) => ({name: 'filter ẼH', word: 'filter', colour: INK.mended,
    factors: problem.diagonal, solution: solveFiltered(problem, noise)});

  /** @param {Projection} projection @param {'alpha' | 'envelope'} part */
  const relative = (projection, part) =>
    byIndex(projection[part].map(value => value / projection.alpha[projection.leading]));

  /** @param {string} title @param {Trace[]} envelopes @param {Trace[]} dots @returns {Chart} */
  const alphaChart = (title, envelopes, dots) => ({
    title,
    x: {label: 'index j'},
    y: {log: true, range: envelopes.flatMap(({y}) => [Math.min(...y) / 10, Math.max(...y)])},
    traces: [...dots, ...envelopes],
  });

  openLab('floor', choices, values => {
    const {kernel, problem, words, plain} = chosen(values);
    const {exact} = problem.projections;
    /** @type {Trace[]} */
    const envelopes = kernels.map(other => ({
      ...relative(other.problems[values.grid].projections.exact, 'envelope'),
      colour: other.colour, name: other.name, style: other === kernel ? 'line' : 'thin',
    }));
    return {
      charts: [
        alphaChart('αⱼ of the exact source', envelopes,
          [{...relative(exact, 'alpha'), colour: `${kernel.colour}70`, style: 'dots'}]),
        solutionChart(problem, [plain], along),
      ],
      table: [['ripple', 'floor', 'condition number', 'error'],
        [kernel.ripple, exact.tail, condition(problem), plain.solution.error]],
      command: commandLine(['spectrum', ...words]),
    };
  });
  const symbols = Object.entries({theta: 'the angle round the circle',
    s: 'the distance along the surface', x: 'the distance to the right of the centre',
    y: 'the height above the centre'})
    .filter(([symbol]) => lesson.options.source.split(/\W/).includes(symbol));
  tell({sourceSymbols: symbols.map(pair => pair.join(' is ')).join(', and ')});
  const [coarseFloor, fineFloor] = [coarsest, finest].map(grid => grid.projections.exact.tail);
  tell({source: lesson.options.source, coarsest: coarsest.dx, finest: finest.dx, coarseFloor,
    fineFloor, severalGrids: grids.length > 1,
    floorAnswer: grids.length > 1 ? coarseFloor / fineFloor : fineFloor,
    pointSpacing: Number(lesson.options.spacing) === 1 ? 'one cell'
      : `${lesson.options.spacing} cells`,
    floorStays: grids.length > 1 && fineFloor > 0.6 * coarseFloor});

  const filterErrors = kernels.map(({problems}) => problems.map(p => solveFiltered(p, 0).error));

  /** @param {number} kernel @param {number} grid both indices @returns {Chart} */
  const convergenceChart = (kernel, grid) => ({
    title: 'The error after the filter, as the grid is refined',
    x: {label: 'spacing h', log: true, ticks: grids.map(({h, dx}) => ({value: 1 / h, text: dx}))},
    y: {log: true},
    traces: [
      ...kernels.map(({name, colour}, i) => /** @type {Trace} */ ({x: grids.map(p => 1 / p.h),
        y: filterErrors[i], name, colour,
        style: grids.length === 1 ? 'dots' : i === kernel ? 'line' : 'thin'})),
      {x: [1 / grids[grid].h], y: [filterErrors[kernel][grid]], colour: kernels[kernel].colour,
        style: 'mark'},
    ],
  });

  openLab('filter', choices, values => {
    const {problem, words, plain} = chosen(values);
    const {exact, computed, filtered} = problem.projections;
    const filter = filterMethod(problem, 0);
    const methods = [{...plain, colour: `${INK.solution}70`}, filter];
    return {
      charts: [
        solutionChart(problem, methods, along),
        alphaChart('The envelopes of αⱼ', [
          {...relative(computed, 'envelope'), colour: INK.solution, style: 'line',
            name: plain.name},
          {...relative(filtered, 'envelope'), colour: INK.mended, style: 'line', name: filter.name},
          {...relative(exact, 'envelope'), colour: INK.exact, style: 'dashed', name: 'exact'},
        ], []),
        convergenceChart(values.kernel, values.grid),
      ],
      table: [['source', 'floor', 'error'], [plain.name, computed.tail, plain.solution.error],
        [filter.name, filtered.tail, filter.solution.error], ['exact', exact.tail, 0]],
      command: regularizeCommand(words, 0, methods),
    };
  });

  /**
   * The kernels whose error after the filter falls at least as the root of h, or else the others.
   * @param {boolean} wanted
   */
  const namesThatConverge = wanted => grids.length === 1 ? '' : kernels.filter((_, i) => wanted ===
    filterErrors[i][grids.length - 1] <= filterErrors[i][0] * Math.sqrt(finest.h / coarsest.h))
    .map(kernel => kernel.name).join(', ');
  const {computed, filtered} = finest.projections;
  const lowered = kernels.filter(({problems}) => {
    const floors = problems[grids.length - 1].projections;
    return floors.computed.tail > Math.max(floors.exact.tail, floors.filtered.tail);
  });
  const filterRaises = filtered.tail > computed.tail;

  /** @param {Projection} projection */
  const missOf = ({tail}) => Math.abs(Math.log(tail / fineFloor));
  tell({converging: namesThatConverge(true), stalling: namesThatConverge(false),
    hasLobes: kernels.some(kernel => kernel.negativeLobes),
    computedFloor: computed.tail, filteredFloor: filtered.tail,
    filterRaises, filterMoves: filterRaises ? 'up' : 'down',
    filterNears: missOf(filtered) < missOf(computed),
    lowered: lowered.map(kernel => kernel.name).join(', ')});

  const lambdas = logStops(-6, 0, 10);
  openLab('mended', {
    ...choices,
    lambda: {label: 'Tikhonov λ', stops: lambdas, start: 0.1},
    noise: noiseSlider(-8, 0),
  }, values => {
    const {problem, words} = chosen(values);
    const beta = dataAt(problem, 'beta', values.noise);
    const filter = filterMethod(problem, values.noise);
    const methods = [filter, tikhonovMethod(problem, beta, values.lambda)];
    return {
      charts: [factorChart(methods), lCurveChart(problem, beta, methods, lambdas),
        solutionChart(problem, methods, along, [...filter.solution.f, 0])],
      table: methodTable(methods),
      command: regularizeCommand(words, values.noise, methods),
    };
  });
  const best = bestLambda(coarsest, 0, lambdas);
  const fragile = most(kernels, kernel => condition(kernel.problems[0]));
  const [exposed] = fragile.problems;
  const matchingLambda = least(lambdas,
    lambda => norm(tikhonov(coarsest, lambda).map((factor, j) => factor - coarsest.diagonal[j])));
  tell({circleLambda: best.lambda, circleError: best.error, matchingLambda,
    filterTooWeak: matchingLambda < best.lambda / 3,
    circleFilterError: solveFiltered(coarsest, 0).error, fragile: fragile.name,
    fragileFilterClean: solveFiltered(exposed, 0).error,
    fragileFilterNoisy: solveFiltered(exposed, 0.01).error,
    fragileTikhonovClean: bestLambda(exposed, 0, lambdas).error,
    fragileTikhonovNoisy: bestLambda(exposed, 0.01, lambdas).error});

  openLab('kinds', choices, values => {
    const {problem, words, plain} = chosen(values);
    const {corrected} = problem;
    const first = {...plain, name: 'first kind', colour: INK.solution};
    const second = {name: 'second kind', word: 'corrected', colour: INK.mended,
      solution: {f: corrected.f, error: errorOf(problem, corrected.f)}};
    return {
      charts: [
        {title: 'Singular values σⱼ', x: {label: 'index j'}, y: {log: true}, traces: [
          {...byIndex(problem.sigma), colour: first.colour, style: 'line', name: 'first kind, A'},
          {...byIndex(corrected.sigma), colour: second.colour, style: 'line',
            name: 'second kind, A + D'},
          {x: [1, problem.sigma.length], y: Array(2).fill(corrected.leastShortfall),
            colour: INK.exact, style: 'dashed', name: 'least d'}]},
        solutionChart(problem, [{...first, colour: `${first.colour}70`}, second], along),
      ],
      table: [['equation', 'condition number', 'error'],
        [first.name, condition(problem), first.solution.error],
        [second.name, condition(corrected), second.solution.error]],
      command: regularizeCommand(words, 0, [first, second]),
    };
  });
  tell({firstCondition: condition(finest), secondCondition: condition(finest.corrected),
    conditionGain: condition(finest) / condition(finest.corrected),
    firstError: plainMethod(finest, finest.clean.beta, '').solution.error,
    secondError: errorOf(finest, finest.corrected.f)});
}
