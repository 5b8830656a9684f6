// Deblurring. The blur's singular vectors are products of cosines, so the cosine transform of a
// square picture gives its coefficients on them.
/* exported makeBlur */

/**
 * The orthonormal cosines of `side` pixels.
 * @param {number} side
 * @returns {(wave: number, pixel: number) => number}
 */
const cosinesOf = side => (wave, pixel) =>
  Math.sqrt((wave ? 2 : 1) / side) * Math.cos(Math.PI * wave * (pixel + 0.5) / side);

/**
 * Multiplies a picture's rows, and then its columns, by the matrix with these entries.
 * @param {number} side @param {(row: number, column: number) => number} entry
 * @returns {(picture: number[]) => number[]}
 */
function makeTransform(side, entry) {
  const matrix = new Float64Array(side * side).map((_, k) => entry(Math.floor(k / side), k % side));
  /** @param {Float64Array} picture */
  const multiplyAndTranspose = picture => picture.map((_, k) => {
    const ofMatrix = k - k % side;
    const ofPicture = k % side * side;
    let sum = 0;
    for (let i = 0; i < side; i++) sum += matrix[ofMatrix + i] * picture[ofPicture + i];
    return sum;
  });
  return picture =>
    Array.from(multiplyAndTranspose(multiplyAndTranspose(Float64Array.from(picture))));
}

/** @param {Photograph} photograph */
function makeBlur({exact, noisy, response}) {
  const side = response.length;
  const cosine = cosinesOf(side);
  const toWaves = makeTransform(side, cosine);
  const toPixels = makeTransform(side, (pixel, wave) => cosine(wave, pixel));

  // Along one axis, the gain of a wave is its share of the blurred corner over that of the sharp.
  const gains = response.map((_, wave) =>
    total(response.map((value, pixel) => value * cosine(wave, pixel))) / cosine(wave, 0)
    / total(response));
  const sigma = gains.flatMap(down => gains.map(across => down * across));
  const truth = toWaves(exact);
  const noise = toWaves(noisy).map((beta, j) => beta - sigma[j] * truth[j]);

  /** @param {number} level */
  const data = level => truth.map((c, j) => sigma[j] * c + level * noise[j]);

  return {
    side,
    sigma,
    /** @param {number} level */
    blurred: level => toPixels(data(level)),

    /** @param {number} level @param {number} lambda */
    restored(level, lambda) {
      const factors = tikhonov({sigma}, lambda);
      return toPixels(data(level).map((beta, j) => factors[j] * beta / sigma[j]));
    },

    /**
     * The error in the 2-norm, and its two parts.
     * @param {number} level @param {number} lambda
     */
    errors(level, lambda) {
      const squares = {lost: 0, admitted: 0, whole: 0};
      for (let j = 0; j < sigma.length; j++) {
        const divisor = sigma[j] * sigma[j] + lambda * lambda;
        const lost = truth[j] * lambda * lambda / divisor;
        const admitted = level * noise[j] * sigma[j] / divisor;
        squares.lost += lost * lost;
        squares.admitted += admitted * admitted;
        squares.whole += (admitted - lost) * (admitted - lost);
      }
      const size = norm(truth);
      return {lost: Math.sqrt(squares.lost) / size, admitted: Math.sqrt(squares.admitted) / size,
        whole: Math.sqrt(squares.whole) / size};
    },
  };
}
