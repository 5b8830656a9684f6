// The command lines that repeat what the page shows.
/* exported definitionOf, immersedWords, crossingCommand, regularizeCommand, commandLine,
   showCommand */

/**
 * Quotes a word for a POSIX shell, if it needs it.
 * @param {string} word
 */
function quoteWord(word) {
  return /^[\w.,:/+-]+$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`;
}

/** @param {string[]} words */
function commandLine(words) {
  return ['ibspec', ...words].map(quoteWord).join(' ');
}

/**
 * The --define-kernel behind a kernel, if it is the user's own.
 * @param {Kernel} kernel
 */
function definitionOf(kernel) {
  return (lesson.options.definitions || []).find(text => {
    const name = text.split(':')[0];
    return kernel.name.startsWith(name) && /^(-s\d+)*$/.test(kernel.name.slice(name.length));
  });
}

/** @param {Kernel} kernel @param {string} dx @param {string} spacing */
function kernelWords(kernel, dx, spacing) {
  const definition = definitionOf(kernel);
  return [...definition ? ['--define-kernel', definition] : [], '--kernel', kernel.name,
    '--dx', dx, ...spacing === '1' ? [] : ['--spacing', spacing]];
}

/**
 * The options that set up an immersed problem.
 * @param {Kernel} kernel
 * @param {ImmersedProblem} problem
 */
function immersedWords(kernel, {dx}) {
  return [...kernelWords(kernel, dx, lesson.options.spacing), '--source', lesson.options.source];
}

/** @param {Kernel} kernel @param {number} shift in cells */
function crossingCommand(kernel, shift) {
  const {h, radius, edge, spacing} = kernel.crossing;
  return commandLine(['solve', ...kernelWords(kernel, String(h), String(spacing)),
    '--body', `circle:${radius}`, '--shift', `${showNumber(shift * h)},0`,
    '--domain', [-edge, edge, -edge, edge].join(',')]);
}

/**
 * @param {string[]} problem its options
 * @param {number} noise
 * @param {{word: string}[]} methods
 */
function regularizeCommand(problem, noise, methods, seed = lesson.options.seed) {
  const noisy = ['--noise', showNumber(noise), ...seed === '1' ? [] : ['--seed', seed]];
  return commandLine(['regularize', ...problem, ...noise ? noisy : [],
    '--method', methods.map(method => method.word).join(',')]);
}

/**
 * Left to itself, a browser would break a long line between an option's dashes and its name.
 * @param {Element} element @param {string} command
 */
function showCommand(element, command) {
  const parts = command ? command.split(/ (?=--)/) : [];
  element.replaceChildren(...parts.flatMap(part => [' ', html('span', {}, part)]).slice(1));
}
