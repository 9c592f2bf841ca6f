// Tells the person that the robot has restarted, and what it had in hand. That is remembered across a reload.

import { byId, html } from "./elements.js";

let last = JSON.parse(sessionStorage.getItem("in hand")) ?? { run: null };
let meantFor = null;

/** The run that a line is meant for. After a lost lesson or question it is the old one, until the person has read so. */
export const run = () => meantFor;

export function begin(newRun) {
  if (last.run && last.run !== newRun) {
    const { tasks = [], lesson, question } = last;
    const steps = lesson?.steps.length ? `, with these steps: ${lesson.steps.join("; ")}` : "";
    const dropped = [...(lesson ? [`the lesson on how to ${lesson.name}${steps}`] : question ? [`the question “${question}”`] : []), ...tasks];
    byId("restarted").hidden = false;
    byId("dropped").replaceChildren(...["the conversation", ...dropped].map((text) => html("li", {}, text)));
    meantFor = lesson || question ? last.run : newRun;
  }
  meantFor ??= newRun;
  if (last.run !== newRun) last = { run: newRun };
}

export const noteState = ({ lesson, question }) => note({ lesson, question: question?.text });

export const noteTree = ({ tasks }) => note({ tasks: tasks.map(inWords) });

function inWords({ name, status, children, is_group: isGroup }, _, all) {
  const words = isGroup ? children.map((child) => inWords(child)).join(", ") : name;
  return !all ? words : status === "standing" || status === "on hold" ? `the ${words}` : `the task: ${words}`;
}

function note(changes) {
  sessionStorage.setItem("in hand", JSON.stringify(Object.assign(last, changes)));
}

byId("understood").addEventListener("click", () => {
  byId("restarted").hidden = true;
  meantFor = last.run;
});
