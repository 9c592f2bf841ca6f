// The behaviour tree, as nested lists of plain words.

import { byId, html } from "./elements.js";

const MEANINGS = {
  running: "running",
  asking: "asking you",
  done: "done",
  failed: "failed",
  skipped: "skipped",
  stopped: "stopped",
  "given up": "given up",
  waiting: "waiting",
  "on hold": "on hold",
  standing: "standing by",
};

const SPELLED_OUT = ["skipped", "stopped", "given up", "on hold"];

export function showTree({ tasks, last }) {
  const panel = byId("tree");
  const top = panel.scrollTop;
  panel.replaceChildren(
    ...(tasks.length ? [list(tasks)] : []),
    ...(last ? [html("p", { class: "caption" }, "The last task"), html("div", { class: "past" }, list([last]))] : []),
  );
  if (!panel.firstChild) panel.append(html("p", { class: "empty" }, "Give the robot a task, and its plan grows here."));
  panel.scrollTop = top;
  const tip = [...panel.querySelectorAll(":is(.running, .asking, .stopped) > .node")].pop();
  if (tip && !panel.matches(":hover, :focus")) {
    const below = tip.getBoundingClientRect().bottom - panel.getBoundingClientRect().bottom;
    if (below > 0 || below < tip.offsetHeight - panel.clientHeight) panel.scrollTop += below + panel.clientHeight / 3;
  }
}

function list(nodes, leftOut = 0) {
  return html("ul", {}, ...nodes.map(item), leftOut > 0 && html("li", { class: "note" }, `and ${leftOut} more`));
}

function item({ name, status, note, children, left_out: leftOut }) {
  // A node whose one child says the same would only be a line more to read.
  const only = children.length === 1 && children[0];
  if (only.name === name && only.status === status && !note) return item(only);
  const mark = html("span", { class: "mark", role: "img", "aria-label": MEANINGS[status], title: MEANINGS[status] });
  const remark = SPELLED_OUT.includes(status) && !children.some((child) => child.status === status) ? status : note;
  const words = html("span", {}, name, remark && html("span", { class: "note" }, ` ${remark}`));
  const below = (children.length > 0 || leftOut > 0) && list(children, leftOut);
  return html("li", { class: status.replace(" ", "-") }, html("div", { class: "node" }, mark, words), below);
}
