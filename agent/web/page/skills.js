// The taught skills: each one's read-back, and its history, which is fetched when it is opened.

import { byId, html } from "./elements.js";
import { request } from "./link.js";

const opened = new Set();

export function showSkills(skills) {
  const hint = html("p", { class: "empty" }, "None yet. Say “let me teach you how to tidy up”.");
  byId("skills").replaceChildren(...(skills.length ? skills.map(card) : [hint]));
}

function card({ key, name, read_back: readBack }) {
  const versions = html("ol", { class: "history" });
  const history = html("details", {}, html("summary", {}, "History"), versions);
  history.addEventListener("toggle", () => {
    if (!history.open) return opened.delete(key);
    opened.add(key);
    request(`skills/history?${new URLSearchParams({ key })}`).then(
      (all) => versions.replaceChildren(...all.reverse().map(version)),
      (error) => versions.replaceChildren(html("li", {}, error.message)),
    );
  });
  history.open = opened.has(key);
  return html("article", { class: "skill" }, html("h3", {}, name), html("p", {}, readBack), history);
}

function version({ time, words, read_back: readBack }) {
  const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const said = html("q", {}, words);
  return html("li", {}, html("time", { datetime: time }, when), said, html("p", {}, readBack ?? "Forgotten."));
}
