// Makes elements. Words only ever go in as text nodes, so nothing that a person says or names can become markup.

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS(byId("scene").namespaceURI, tag), attributes, children);

export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

/** The names whose values are true, for a class attribute. */
export const classes = (names) => Object.keys(names).filter((name) => names[name]).join(" ");

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Whether a text has each word of a query. */
export const fits = (query, text) => query.toLowerCase().split(/\s+/).every((word) => text.toLowerCase().includes(word));

/** Gives a list one child for each row. The child of a row that is unchanged stays, with its focus and its place. */
export function reconcile(list, rows, make) {
  const old = Map.groupBy(list.children, (child) => child.row);
  const children = rows.map((row) => {
    const text = JSON.stringify(row);
    return old.get(text)?.shift() ?? Object.assign(make(row), { row: text });
  });
  for (const gone of [...old.values()].flat()) gone.remove();
  children.forEach((child, index) => list.children[index] === child || list.insertBefore(child, list.children[index] ?? null));
}

const DOUBLE_CLICK = { ms: 500, pixels: 10 };
let lastClick = null;

/** Whether a click is the second half of a double one. By then, something else may be under the pointer. */
export function isRepeated(event) {
  const [before, { ms, pixels }] = [lastClick, DOUBLE_CLICK];
  if (!event.pointerType) return false;
  lastClick = event;
  return before !== null && event.timeStamp - before.timeStamp < ms
    && Math.hypot(event.clientX - before.clientX, event.clientY - before.clientY) < pixels;
}

function filled(element, attributes, children) {
  setAttributes(element, attributes);
  element.append(...children.filter(Boolean));
  return element;
}
