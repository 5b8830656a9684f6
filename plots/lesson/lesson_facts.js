// The text quotes no result of its own. It names facts, which the labs work out from their data.
/* exported facts, tell */

/** @type {Record<string, string | number | boolean>} */
const facts = {};

/**
 * A fact fills each element with data-fact="NAME". It also decides whether those with
 * data-when="NAME" or data-unless="NAME" stay in the page.
 * @param {Record<string, string | number | boolean>} found
 */
function tell(found) {
  Object.assign(facts, found);
  for (const [name, value] of Object.entries(found)) {
    findAll(`[data-${value ? 'unless' : 'when'}="${name}"]`).forEach(element => element.remove());
    if (typeof value === 'boolean') continue;
    findAll(`[data-fact="${name}"]`).forEach(element => element.append(showValue(value)));
  }
}
