// @ts-nocheck
// Builds elements. Text only ever becomes text nodes, so no name or message can become markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? '' : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(child => child != null && child !== false && child !== ''));
  return element;
}

export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) => filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const builtFrom = new WeakMap();

/** Rebuilds only when the inputs differ, so that a button survives from press to release and keeps its focus. */
export function fillIfChanged(element, inputs, build) {
  const key = JSON.stringify(inputs);
  if (builtFrom.get(element) !== key) fill(element, build());
  builtFrom.set(element, key);
}

/** The first cell of each row is its heading. */
export function table(headings, rows) {
  return html('div', { class: 'scrolls' }, html('table', {},
    headings && html('thead', {}, html('tr', {}, headings.map(heading => html('th', { scope: 'col' }, heading)))),
    html('tbody', {}, rows.map(([name, ...cells]) => html('tr', {}, html('th', { scope: 'row' }, name), cells.map(cell => html('td', {}, cell)))))));
}

// Each state has a shape of its own, so that none depends on colour.
const circle = 'M12 2a10 10 0 1 0 0 20a10 10 0 0 0 0-20';
const shapes = {
  healthy: `${circle}M7.5 12.5l3 3l6-6.5`,
  stopped: `${circle}M9.5 8.5v7M14.5 8.5v7`,
  attention: `${circle}M12 7v6M12 16.5v.5`,
  unknown: 'M12 1.5L22.5 12L12 22.5L1.5 12zM9.5 10a2.5 2.5 0 1 1 3.5 2.2q-1 .4-1 1.3M12 16.5v.2',
  warning: 'M12 2.5L22.5 21h-21zM12 9.5v5M12 17.5v.3',
  critical: 'M8 2h8l6 6v8l-6 6H8l-6-6V8zM8.5 8.5l7 7M15.5 8.5l-7 7',
  offline: `${circle}M5 5l14 14`,
};

export const icon = state => svg('svg', { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: shapes[state] }));
