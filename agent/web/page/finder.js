// The list of all things, which is searched by any words of their descriptions.

import * as camera from "./camera.js";
import { answerWith, choose } from "./chosen.js";
import { byId, fits, html, reconcile } from "./elements.js";
import { supportsOf } from "./plan.js";
import { inWords, shown } from "./scene.js";

const MOST_LISTED = 300;

const [query, list] = ["find", "found"].map(byId);

export function refresh() {
  if (list.hidden || !shown.view) return;
  const rows = shown.view.things.map((thing) => {
    const room = supportsOf(thing, shown.things).slice(1).find(({ place }) => place);
    return { id: thing.id, label: thing.label, rest: inWords(thing).slice(thing.label.length) + (room ? `, ${room.label}` : "") };
  });
  const found = rows.filter(({ id, label, rest }) => fits(query.value, `${label}${rest} ${id}`));
  found.sort((a, b) => fits(query.value, b.label) - fits(query.value, a.label));
  const more = found.length - MOST_LISTED;
  const note = found.length === 0 ? "Nothing fits." : more > 0 ? `And ${more} more. Type a word to narrow them.` : "";
  reconcile(list, [...found.slice(0, MOST_LISTED), ...(note ? [note] : [])], row);
}

function row(found) {
  if (!found.id) return html("p", { class: "empty" }, found);
  const button = html("button", {}, html("strong", {}, found.label), found.rest, html("small", {}, ` ${found.id}`));
  button.addEventListener("click", () => {
    list.hidden = true;
    if (answerWith(found.id)) return;
    choose(found.id);
    const [shape, card] = [shown.plan.byId.get(found.id), shown.plan.cards.find(({ id }) => id === found.id)];
    if (shape) camera.reveal(shape);
    else if (card) camera.show(card);
  });
  return button;
}

for (const name of ["focus", "input", "click"]) {
  query.addEventListener(name, () => {
    list.hidden = false;
    refresh();
  });
}
query.addEventListener("keydown", (event) => event.key === "Enter" && !list.hidden && list.querySelector("button")?.click());
for (const name of ["pointerdown", "focusin"]) {
  addEventListener(name, ({ target }) => target === query || list.contains(target) || (list.hidden = true));
}
