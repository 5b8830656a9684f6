// The command lines that repeat what the page shows.
/* exported immersedWords, regularizeCommand, commandLine, showCommand */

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
 * The options that set up an immersed problem.
 * @param {Kernel} kernel
 * @param {string} dx
 */
function immersedWords(kernel, dx) {
  const {definitions, source, spacing} = lesson.options;
  const definition = (definitions || []).find(text => {
    const name = text.split(':')[0];
    return kernel.name.startsWith(name) && /^(-s\d+)*$/.test(kernel.name.slice(name.length));
  });
  return [...definition ? ['--define-kernel', definition] : [], '--kernel', kernel.name,
    '--dx', dx, ...spacing === '1' ? [] : ['--spacing', spacing], '--source', source];
}

/**
 * @param {string[]} problem its options
 * @param {number} noise
 * @param {Method[]} methods
 */
function regularizeCommand(problem, noise, methods) {
  const {seed} = lesson.options;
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

document.querySelectorAll('.exercise pre')
  .forEach(element => showCommand(element, String(element.textContent)));
