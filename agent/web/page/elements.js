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

function filled(element, attributes, children) {
  setAttributes(element, attributes);
  element.append(...children.filter(Boolean));
  return element;
}
