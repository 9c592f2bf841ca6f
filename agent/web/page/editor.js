// Setting the simulated scene up: the form that adds, changes and removes a thing, and the menu for whole worlds.

import * as camera from "./camera.js";
import { choose, destinations } from "./chosen.js";
import { direct, send, warn } from "./conversation.js";
import { byId, html } from "./elements.js";
import { request } from "./link.js";
import { shown, startAfresh } from "./scene.js";

// Each key of a world file, with its field. One that was named "contains" would hide the form's own method.
const LISTS = Object.entries({ name: "name", color: "color", size: "size", is: "is", contains: "contents" });
const SORTS = {
  thing: {},
  vessel: { container: true },
  furniture: { fixed: true },
  cupboard: { fixed: true, container: true, open: false },
  bin: { fixed: true, container: true },
  appliance: { fixed: true, powered: false },
  place: { place: true },
};

const form = byId("editor");
const fields = form.elements;
let edited = null;
let opening = {};

export function offer({ simulated, has_worlds: hasWorlds }) {
  byId("add").hidden = !simulated;
  byId("worlds").hidden = !hasWorlds;
}

/** For a thing, or with none for a new one. */
function open(thing) {
  edited = thing?.id ?? null;
  form.reset();
  form.hidden = false;
  byId("editor-title").textContent = thing ? `Change ${thing.id}` : "Add a thing";
  byId("editor-trouble").textContent = "";
  for (const part of form.querySelectorAll(".new")) part.hidden = Boolean(thing);
  byId("remove").hidden = !thing;
  byId("amounts").replaceChildren(...(thing?.amounts ?? []).map(({ name, value, unit }) =>
    html("label", {}, unit ? `${name} (${unit})` : name, html("input", { "data-key": name, type: "number", step: "any", value }))));
  if (thing) {
    const words = { ...thing.adjectives, name: thing.names, contains: thing.contents };
    fields.kind.value = thing.kind;
    for (const [key, field] of LISTS) fields[field].value = (words[key] ?? []).join(", ");
  } else {
    fields.where.replaceChildren(...destinations(null, "in").map(([value, words]) => html("option", { value }, words)));
    fields.where.value = [...fields.where.options].find(({ value }) => value.slice(3) === shown.chosen)?.value ?? fields.where.value;
  }
  opening = filledIn();
  fields.kind.focus();
}

/** By the keys of a world file. */
function filledIn() {
  const lists = LISTS.map(([key, field]) => [key, fields[field].value.split(",").map((word) => word.trim()).filter(Boolean)]);
  const amounts = [...byId("amounts").querySelectorAll("input")].map((input) => [input.dataset.key, Number(input.value)]);
  return { kind: fields.kind.value.trim(), ...Object.fromEntries([...lists, ...amounts]) };
}

function newId({ kind, name }) {
  const stem = (name[0] ?? kind).toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "") || "thing";
  const taken = new Set(["me", "robot", ...[...shown.things.keys()].map((id) => id.toLowerCase())]);
  let id = stem;
  for (let n = 2; taken.has(id); n++) id = `${stem}_${n}`;
  return id;
}

function linesFor(id, keys) {
  if (edited) {
    const changed = Object.keys(keys).filter((key) => String(keys[key]) !== String(opening[key]));
    return changed.map((key) => `/set ${id} ${key} ${JSON.stringify(keys[key])}`);
  }
  const [sort, where] = [SORTS[fields.sort.value], fields.where.value];
  const given = Object.fromEntries(Object.entries(keys).filter(([, value]) => value.length));
  const location = where && !sort.place ? { [where.slice(0, 2)]: where.slice(3) } : {};
  return [`/add ${id} ${JSON.stringify({ ...given, ...sort, ...location })}`];
}

/** The form stays open, with the cause, if a line is not taken. */
async function carryOut(lines) {
  for (const line of lines) {
    const reply = await direct(line);
    byId("editor-trouble").textContent = reply && !reply.understood ? reply.said.at(-1) : "";
    if (!reply?.understood) return false;
  }
  return (form.hidden = true);
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const keys = filledIn();
  const id = edited ?? newId(keys);
  if (!(await carryOut(linesFor(id, keys)))) return;
  choose(id);
  if (shown.plan.byId.has(id)) camera.reveal(shown.plan.byId.get(id));
});
byId("remove").addEventListener("click", () => carryOut([`/remove ${edited}`]));
byId("close-editor").addEventListener("click", () => (form.hidden = true));
byId("add").addEventListener("click", () => open(null));
byId("edit").addEventListener("click", () => open(shown.things.get(shown.chosen)));

/** A world takes the place of all that was set up, so it waits for a second press. A dialog would block Stop. */
function propose(question, opened) {
  byId("replacing").hidden = false;
  byId("replacing-text").textContent = `${question} What is in the scene now is lost, unless you save it first.`;
  byId("replace").onclick = async () => {
    byId("replacing").hidden = true;
    if (await send("world/open", opened)) startAfresh();
  };
}

/** As Notepad saves it, a file may be in UTF-16. */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2)] ?? "utf-8";
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

byId("worlds").addEventListener("click", ({ target }) => target.matches("button") && (byId("worlds").open = false));
byId("keep-scene").addEventListener("click", () => (byId("replacing").hidden = true));
byId("afresh").addEventListener("click", () => propose("Go back to the world that the robot started with?", { text: null }));
byId("open-world").addEventListener("click", () => byId("world-file").click());
byId("world-file").addEventListener("change", async ({ target }) => {
  const [file] = target.files;
  await textOf(file).then(
    (text) => propose(`Open ${file.name}?`, { text, name: file.name }),
    () => warn(`${file.name} is not Unicode text. Save it as UTF-8.`),
  );
  target.value = "";
});
byId("save-world").addEventListener("click", async () => {
  try {
    const href = URL.createObjectURL(new Blob([(await request("world")).text], { type: "application/yaml" }));
    html("a", { href, download: "world.yaml" }).click();
    URL.revokeObjectURL(href);
  } catch (error) {
    warn(error.message);
  }
});
