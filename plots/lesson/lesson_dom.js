// Making elements. Text goes in as text nodes, so nothing that a user typed is read as markup.
/* exported html, svg, findOne, findAll, showNumber, showValue, superscript */

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} element @param {Attributes} attributes @param {(Node | string)[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {(Node | string)[]} children
 */
function html(tag, attributes, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children */
function svg(tag, attributes, ...children) {
  return furnish(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {string} selector @param {ParentNode} within */
function findAll(selector, within = document) {
  return /** @type {HTMLElement[]} */ (Array.from(within.querySelectorAll(selector)));
}

/** @param {string} selector @param {ParentNode} within */
function findOne(selector, within = document) {
  return findAll(selector, within)[0];
}

/**
 * At most three digits, in a form that the command line reads.
 * @param {number} x
 */
function showNumber(x) {
  const rounded = Number(x.toPrecision(3));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e4);
  return plain ? String(rounded) : rounded.toExponential().replace('+', '');
}

/** @param {number} whole */
function superscript(whole) {
  return String(whole).replace(/./g, c => c === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(c)]);
}

/**
 * A number keeps all its digits in the element's value.
 * @param {string | number} value
 */
function showValue(value) {
  return typeof value === 'number' ? html('data', {value}, showNumber(value)) : value;
}
