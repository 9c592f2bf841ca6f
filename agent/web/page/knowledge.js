// What the robot has been taught: an open lesson, the skills with their versions, and all else by its sort.

import { send } from "./conversation.js";
import { byId, capital, fits, html, reconcile } from "./elements.js";
import { request } from "./link.js";

const MOST_LISTED = 200;

const known = { lesson: null, skills: [], others: [] };
const opened = new Set();

export function show(changes) {
  Object.assign(known, changes);
  const query = byId("search").value;
  const section = (heading, all, words) => {
    const found = all.filter((each) => fits(query, `${heading} ${words(each)}`));
    const more = found.length > MOST_LISTED ? [{ note: `And ${found.length - MOST_LISTED} more. Search for them.` }] : [];
    return found.length ? [{ heading }, ...found.slice(0, MOST_LISTED), ...more] : [];
  };
  const sorts = [...Map.groupBy(known.others, ({ sort }) => sort)].sort(([a], [b]) => a.localeCompare(b));
  const rows = [
    ...section("Skills", known.skills, (skill) => skill.read_back),
    ...sorts.flatMap(([sort, all]) => section(`${capital(sort)}s`, all, ({ text }) => text)),
  ];
  const note = query ? "Nothing fits." : "Nothing yet. Say “let me teach you how to tidy up”.";
  const lesson = known.lesson ? [{ lesson: known.lesson }] : [];
  reconcile(byId("skills"), [...lesson, ...(rows.length || lesson.length ? rows : [{ note }])], row);
  if (changes.lesson) byId("skills").scrollTop = 0;
}

function row(each) {
  if (each.heading) return html("p", { class: "caption" }, each.heading);
  if (each.note) return html("p", { class: "empty" }, each.note);
  if (each.lesson) return lessonCard(each.lesson);
  if (each.sort) return html("p", { class: "known" }, each.text, !each.stored && html("span", { class: "note" }, " until a restart"));
  return skillCard(each);
}

function lessonCard({ name, steps }) {
  const soFar = steps.length ? html("ol", {}, ...steps.map((step) => html("li", {}, step))) : html("p", {}, "No steps yet.");
  return html("article", { class: "lesson" }, html("h3", {}, `Learning how to ${name}`), soFar);
}

function skillCard({ key, name, read_back: readBack }) {
  const versions = html("ol", { class: "history" });
  const history = html("details", {}, html("summary", {}, "History"), versions);
  const load = () => request(`skills/history?${new URLSearchParams({ key })}`).then(
    (all) => versions.replaceChildren(...all.filter(({ number }) => number).reverse()
      .map((each, age) => version({ ...each, key }, age === 0, load))),
    (error) => versions.replaceChildren(html("li", {}, error.message)),
  );
  history.addEventListener("toggle", () => (history.open ? opened.add(key) && load() : opened.delete(key)));
  history.open = opened.has(key);
  return html("article", { class: "skill" }, html("h3", {}, name), html("p", {}, readBack), history);
}

function version({ key, number, time, words, read_back: readBack, steps }, isLatest, reload) {
  const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const restore = !isLatest && html("button", { "aria-label": `Restore version ${number}` }, "Restore");
  if (restore) restore.addEventListener("click", (event) => event.detail < 2 && send("skills/restore", { key, number }).then(reload));
  const marked = steps.map(({ change, text }) => html({ added: "ins", removed: "del", kept: "span" }[change], {}, text));
  const isAlike = steps.every(({ change }) => change === "kept");
  const head = html("header", {}, html("strong", {}, `Version ${number}`), html("time", { datetime: time }, when), restore);
  const body = isAlike ? html("p", {}, readBack) : html("p", { class: "steps" }, ...marked);
  return html("li", {}, head, html("q", {}, words), body);
}

byId("search").addEventListener("input", () => show({}));
