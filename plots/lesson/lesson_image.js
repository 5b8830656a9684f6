// The lab of step 7: a blurred picture.
{
  const blur = makeBlur(lesson.image);
  const lambdas = logStops(-4, 0, 8);

  /** @param {string} title @param {number[]} pixels @returns {Picture} */
  const greyPicture = (title, pixels) => ({
    title,
    draw() {
      const image = new ImageData(blur.side, blur.side);
      image.data.fill(255); // opaque
      pixels.forEach((grey, i) => image.data.fill(255 * grey, 4 * i, 4 * i + 3));
      const canvas = html('canvas',
        {width: blur.side, height: blur.side, role: 'img', 'aria-label': title});
      /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d')).putImageData(image, 0, 0);
      return canvas;
    },
  });

  /** @param {number} noise @param {number} lambda @returns {Chart} */
  const tradeChart = (noise, lambda) => {
    const errors = lambdas.map(stop => blur.errors(noise, stop));
    const x = lambdas;
    return {
      title: 'The error and its two parts',
      x: {label: 'λ', log: true},
      y: {log: true, range: [0.01, 10]},
      traces: [
        {x, y: errors.map(e => e.lost), colour: INK.data, style: 'line', name: 'detail lost'},
        {x, y: errors.map(e => e.admitted), colour: INK.solution, style: 'line',
          name: 'noise let in'},
        {x, y: errors.map(e => e.whole), colour: INK.sigma, style: 'dashed', name: 'error'},
        {x: [lambda], y: [blur.errors(noise, lambda).whole], colour: INK.sigma, style: 'mark'},
      ],
    };
  };

  openLab('image', {
    lambda: {label: 'Tikhonov λ', stops: lambdas, start: 1e-4},
    noise: noiseSlider(-4, 0.01),
  }, ({lambda, noise}) => {
    const {whole, lost, admitted} = blur.errors(noise, lambda);
    return {
      charts: [greyPicture('Blurred and noisy, b', blur.blurred(noise)),
        greyPicture('Restored, f', blur.restored(noise, lambda)),
        greyPicture('The true picture', lesson.image.exact), tradeChart(noise, lambda)],
      table: [['error', 'detail lost', 'noise let in'], [whole, lost, admitted]],
      command: regularizeCommand(['--problem', lesson.image.name], noise,
        [{word: `tikhonov:${showNumber(lambda)}`}]),
    };
  });

  /** @param {number} noise */
  const bestAt = noise => least(lambdas.map(lambda => ({lambda, ...blur.errors(noise, lambda)})),
    trial => trial.whole);
  const [noisy, quiet] = [0.01, 0.001].map(bestAt);
  const {exact} = lesson.image;
  const blurring = blur.blurred(0.01).map((grey, i) => grey - exact[i]);
  tell({imageSide: blur.side, imageCondition: condition(blur),
    imageBlurredError: norm(blurring) / norm(exact),
    imageNoisyLambda: noisy.lambda, imageNoisyError: noisy.whole,
    imageQuietLambda: quiet.lambda, imageQuietError: quiet.whole});
}
