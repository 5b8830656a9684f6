// The exercises, and the sheet that prints them.
//
// An exercise is a form with a .question, a .hint and a .solution. Its data-answer names the fact
// that answers it. A number is right within data-factor of that fact. If there is a list of
// choices, the right one has the fact as its data-key, or else has the key "right".
{
  /**
   * @typedef {object} Control
   * @property {HTMLElement} element
   * @property {() => {right: boolean, words: string}} judge
   */

  /** @param {HTMLElement} form */
  const answerOf = form => form.dataset.answer ? facts[form.dataset.answer] : 'right';

  /** @param {HTMLElement} form @param {string} hint @returns {Control} */
  const numberControl = (form, hint) => {
    const answer = Number(answerOf(form));
    const factor = Number(form.dataset.factor || 1);
    const input = html('input', {type: 'text', size: 9, autocomplete: 'off', spellcheck: 'false'});
    const judge = () => {
      const given = Number(
        input.value.trim().replace(/−/g, '-').replace(/ *[×x*] *10\^/, 'e') || NaN);
      if (!Number.isFinite(given)) {
        return {right: false, words: 'Type a number, such as 12, 0.03 or 3e-5.'};
      }
      if (given < answer / factor) return {right: false, words: `Too small. ${hint}`};
      if (given > answer * factor) return {right: false, words: `Too large. ${hint}`};
      const exact = Math.abs(given - answer) <= 0.02 * answer; // as near as two digits allow
      return {right: true, words: exact ? 'Right.' : `Near enough: it is ${showNumber(answer)}.`};
    };
    return {element: html('label', {}, 'Your answer ', input), judge};
  };

  /** @param {HTMLElement} form @param {string} hint @returns {Control} */
  const choiceControl = (form, hint) => {
    const choices = findAll('li', form);
    const inputs = choices.map(() => html('input', {type: 'radio', name: 'choice'}));
    const element = html('fieldset', {'aria-label': 'Your answer'},
      ...choices.map((choice, i) =>
        html('label', {}, inputs[i], html('span', {}, ...copy(choice)))));
    const judge = () => {
      const choice = choices.find((_, i) => inputs[i].checked);
      if (!choice) return {right: false, words: 'Choose an answer first.'};
      const right = choice.dataset.key === answerOf(form);
      return {right, words: right ? 'Right.' : `No. ${choice.dataset.reply || hint}`};
    };
    return {element, judge};
  };

  /** @param {HTMLElement} element */
  const copy = element => Array.from(element.cloneNode(true).childNodes);

  /** @param {HTMLElement} form @param {string} title */
  const openExercise = (form, title) => {
    const hint = String(findOne('.hint', form).textContent);
    const control = (findOne('li', form) ? choiceControl : numberControl)(form, hint);
    const feedback = html('p', {class: 'feedback', role: 'status'});
    const solution =
      html('details', {}, html('summary', {}, 'Solution'), findOne('.solution', form));
    form.replaceChildren(html('h4', {}, title), findOne('.question', form),
      html('div', {class: 'reply'}, control.element, html('button', {}, 'Check')), feedback,
      solution);
    form.addEventListener('submit', event => {
      event.preventDefault();
      const {right, words} = control.judge();
      feedback.textContent = words;
      feedback.classList.toggle('right', right);
      if (right) solution.open = true;
    });
  };

  /** @param {HTMLElement} form */
  const addToSheet = form => {
    const choices = findAll('li', form);
    const items = choices.map(choice => html('li', {}, ...copy(choice)));
    const answer = answerOf(form);
    const letter = 'abcdefgh'[choices.findIndex(choice => choice.dataset.key === answer)];
    findOne('#questions').append(html('li', {}, html('p', {}, ...copy(findOne('.question', form))),
      items.length ? html('ol', {type: 'a'}, ...items) : '',
      html('p', {class: 'blank'}, 'Answer, and why:')));
    findOne('#solutions').append(html('li', {}, html('p', {},
      html('strong', {}, 'Answer: ', choices.length ? `(${letter})` : showValue(Number(answer))),
      html('br', {}),
      ...copy(findOne('.solution', form)))));
  };

  findAll('.exercise').forEach((form, i) => {
    addToSheet(form);
    openExercise(form, `Exercise ${i + 1}`);
  });
  findOne('#printed-plan').append(...copy(findOne('#plan')));
  findOne('#print').addEventListener('click', () => window.print());
}
