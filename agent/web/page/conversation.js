// The conversation: what was said, the open question's options, and the line that the person types.

import { byId, html, isRepeated } from "./elements.js";
import { OutOfTouch, request } from "./link.js";
import * as restarts from "./restarts.js";

const MOST_ENTRIES = 1000;
const NEAR_THE_END = 60;
const SPEAKERS = { heard: "You: ", said: "Robot: ", asked: "Robot asks: ", did: "Action: ", shown: "Console: " };
const PROMPTS = {
  how: "Say the next step",
  show: "Drag, or say a step",
  help: "Say what to do",
};

const [line, scroll, entries] = ["line", "scroll", "entries"].map(byId);
const typed = [];
let recalled = 0;
let suggestions = [];
let offered = "";
let isFollowing = true;
let unconfirmed = null;
let lastHeard = null;
let sending = Promise.resolve();

/** Starts afresh, for a server that has just started. */
export function begin(about) {
  byId("introduction").textContent = about.introduction;
  entries.replaceChildren();
  suggestions = about.suggestions;
  offered = "";
}

export function add({ kind, text, time, speaker: name }) {
  const speaker = name ? html("b", {}, `${name}: `) : html("span", { class: "unseen" }, SPEAKERS[kind]);
  const block = kind === "shown" && text.includes("\n") ? " block" : "";
  entries.append(html("p", { class: `entry ${kind}${block}`, title: new Date(time).toLocaleString() }, speaker, text));
  if (entries.childElementCount > MOST_ENTRIES) entries.firstChild.remove();
  if (kind !== "heard") return;
  lastHeard = { text: text.trim() };
  if (unconfirmed !== null && lastHeard.text !== unconfirmed) return;
  if (line.value.trim() === unconfirmed) line.value = "";
  unconfirmed = null;
  warn("");
}

/** Offers the question's options, or with no question some things to try. */
export function ask(question) {
  const options = question ? question.options : suggestions;
  line.placeholder = question ? (PROMPTS[question.kind] ?? "Answer the robot") : "Talk to the robot";
  if (offered === (offered = JSON.stringify([question?.kind, options]))) return;
  const hadFocus = byId("options").contains(document.activeElement);
  byId("options").className = question ? "answers" : "suggestions";
  byId("options").hidden = options.length === 0;
  byId("options-title").textContent = question ? "Answer" : "Try";
  byId("option-buttons").replaceChildren(...options.map(optionButton));
  // On a touch screen, focus in the line would raise the keyboard.
  if (hadFocus && matchMedia("(pointer: fine)").matches) line.focus();
}

export function warn(text) {
  byId("trouble").textContent = text;
  byId("trouble").hidden = !text;
}

/** Posts to the API, and gives the reply, or null if there is none. What comes of it arrives by the event stream. */
export async function send(route, body, failed = (error) => warn(error.message)) {
  isFollowing = true;
  try {
    const reply = await request(route, body);
    warn("");
    return reply;
  } catch (error) {
    failed(error);
    return null;
  }
}

/** Each line goes out at once, since it may be "stop". One that the robot has heard, or still may, is not given back. */
export function say(text, giveBack) {
  const before = lastHeard;
  return send("say", { text, run: restarts.run(), keep: true }, (error) => {
    if (error instanceof OutOfTouch && lastHeard !== before && lastHeard.text === text.trim()) return;
    unconfirmed = error instanceof OutOfTouch ? text.trim() : null;
    warn(error.isLate ? `${error.message} If it takes “${text}”, that will show here.` : error.message);
    if (!error.isLate) giveBack?.();
  });
}

/** Changes to the scene go out one after another, since a demonstration's order matters. */
export const inTurn = (route, body) => (sending = sending.then(() => send(route, body)));

export const direct = (text) => inTurn("say", { text, keep: true });

function optionButton(words) {
  const button = html("button", {}, words);
  button.addEventListener("click", (event) => isRepeated(event) || say(words));
  return button;
}

byId("say").addEventListener("submit", async (event) => {
  event.preventDefault();
  const text = line.value;
  if (!text.trim()) return;
  line.value = "";
  recalled = typed.push(text);
  await say(text, () => (line.value ||= text));
});

line.addEventListener("keydown", (event) => {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  if (!step || event.isComposing || line.value !== (typed[recalled] ?? "")) return;
  event.preventDefault();
  recalled = Math.min(Math.max(recalled + step, 0), typed.length);
  line.value = typed[recalled] ?? "";
});

// After a click on a thing or a button, what is typed next must not be lost. It may be "stop".
addEventListener("keydown", (event) => {
  const isCharacter = /^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
  if (isCharacter && !event.defaultPrevented && !event.target.matches("input, select")) line.focus();
});

// The latest line stays in view, unless the person has scrolled back. A change of size scrolls too, and does not count.
let lastTop = 0;
let lastSize = "";
const size = () => `${scroll.clientWidth} ${scroll.clientHeight}`;
scroll.addEventListener("scroll", () => {
  const isNearTheEnd = scroll.scrollHeight - scroll.scrollTop - scroll.clientHeight < NEAR_THE_END;
  if (isNearTheEnd || (scroll.scrollTop < lastTop && size() === lastSize)) isFollowing = isNearTheEnd;
  lastTop = scroll.scrollTop;
});
const keepUp = () => isFollowing && scroll.scrollTo(0, scroll.scrollHeight);
new MutationObserver(keepUp).observe(entries, { childList: true });
new ResizeObserver(() => {
  lastSize = size();
  keepUp();
}).observe(scroll);
