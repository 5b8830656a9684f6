// The labs of steps 6 and 7, on the immersed boundary problem.
{
  const {kernels} = lesson;
  const spacings = lesson.options.dx.split(',').map(text => text.trim());
  const along = 'angle / 2π';

  /** @type {Record<'kernel' | 'grid', Slider>} */
  const choices = {
    kernel: {label: 'Kernel', stops: [...kernels.keys()], start: 0, show: i => kernels[i].name},
    grid: {label: 'Spacing h', stops: [...spacings.keys()], start: spacings.length - 1,
      show: i => spacings[i]},
  };

  /** @param {Kernel} kernel */
  const showClass = ({smoothness}) =>
    smoothness === null ? 'smooth' : smoothness < 0 ? 'jumps' : `C${superscript(smoothness)}`;

  openLab('floor', choices, values => {
    const kernel = kernels[values.kernel];
    const problem = kernel.problems[values.grid];
    const plain = plainMethod(problem, problem.clean.beta, kernel.colour);
    return {
      charts: [kernelChart(kernel), alphaChart(kernel, values.grid),
        solutionChart(problem, [plain], along, false)],
      table: [['kernel', 'class', 'α floor', 'error'],
        [kernel.name, showClass(kernel), problem.tail, plain.solution.error]],
      command: commandLine(['spectrum', ...immersedWords(kernel, spacings[values.grid])]),
    };
  });

  // After the first, a circle's singular values come in pairs. An odd count keeps each pair whole.
  const points = Math.min(...kernels[0].problems.map(problem => problem.sigma.length));
  const lambdas = logStops(-6, -1, 10);
  openLab('mended', {
    ...choices,
    lambda: {label: 'Tikhonov λ', stops: lambdas, start: 0.005},
    terms: {label: 'Terms k', stops: wholeStops(points - 1).filter(k => k % 2), start: 15},
    noise: noiseSlider(-8, 0),
  }, values => {
    const kernel = kernels[values.kernel];
    const problem = kernel.problems[values.grid];
    const filter = {name: 'ẼH', word: 'filter', colour: kernel.colour, factors: problem.diagonal,
      solution: solveFiltered(problem, values.noise)};
    const words = immersedWords(kernel, spacings[values.grid]);
    return compareMethods(problem, values, {words, along, lambdas, rivals: [filter]});
  });
}
