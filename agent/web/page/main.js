// Puts the page together: hands each event to its panel, and looks after the status line and the stop button.

import "./arm-view.js";
import * as chosen from "./chosen.js";
import * as conversation from "./conversation.js";
import * as editor from "./editor.js";
import { byId, capital } from "./elements.js";
import * as finder from "./finder.js";
import * as handling from "./handling.js";
import * as knowledge from "./knowledge.js";
import { follow, request, useToken } from "./link.js";
import * as microphone from "./microphone.js";
import * as restarts from "./restarts.js";
import * as scene from "./scene.js";
import { showTree } from "./tree.js";

const STOP_MS = 2000;

let run = null;
let lesson = "null";
let isLost = false;

const HANDLERS = {
  about(about) {
    if (about.run !== run) {
      conversation.begin(about);
      scene.startAfresh();
    }
    restarts.begin((run = about.run));
    if (isLost) conversation.warn("");
    setLost(false);
    byId("unlock").hidden = true;
    byId("say").hidden = false;
    byId("arm-view").hidden = !about.pictured;
    byId("scene").classList.toggle("simulated", about.simulated);
    microphone.offer(about.voice);
    editor.offer(about);
  },
  entry: conversation.add,
  scene(view) {
    scene.update({ view });
    chosen.refresh();
    finder.refresh();
  },
  state(state) {
    showStatus(...statusOf(state));
    byId("continue").hidden = !state.held || state.state === "running" || state.question !== null;
    conversation.ask(state.question);
    scene.update({ question: state.question, action: state.action });
    chosen.refresh();
    restarts.noteState(state);
    if (lesson !== (lesson = JSON.stringify(state.lesson))) knowledge.show({ lesson: state.lesson });
    if (!state.action && state.state !== "running" && byId("alarm").dataset.until === "rest") alarm("");
  },
  tree(tree) {
    showTree(tree);
    restarts.noteTree(tree);
  },
  skills: (skills) => knowledge.show({ skills }),
  knowledge: (others) => knowledge.show({ others }),
};

function statusOf({ state, question, action, held }) {
  if (question?.kind === "show") return ["watching", "Watching you"];
  if (question?.kind === "how") return ["asking", "Learning"];
  if (state === "running") return ["running", action ? capital(action.words) : "Working"];
  if (question) return ["asking", question.kind === "help" ? "Needs help" : "Waiting for your answer"];
  return state === "paused" || held ? ["paused", "Paused"] : ["idle", "Ready"];
}

function showStatus(state, text) {
  byId("status").dataset.state = state;
  if (byId("status-text").textContent !== text) byId("status-text").textContent = text;
}

function setLost(lost) {
  document.body.classList.toggle("lost", (isLost = lost));
  scene.freeze(lost);
}

function lost(why) {
  setLost(true);
  const isLocked = why !== "unreachable";
  showStatus("lost", isLocked ? "Needs a token" : "Connection lost. Trying again…");
  if (isLocked) conversation.warn(why === "wrong token" ? "That token is wrong. Check it, and try again." : "");
  byId("continue").hidden = true;
  byId("unlock").hidden = !isLocked;
  byId("say").hidden = isLocked;
}

/** Under the bar, which never scrolls. It stays `until` the robot is known to be at "rest", or a "stop" has worked. */
function alarm(text, until = "") {
  Object.assign(byId("alarm"), { textContent: text, hidden: !text }).dataset.until = until;
}

async function stop() {
  handling.letGo();
  microphone.discard();
  try {
    const { halted } = await request("stop", {}, STOP_MS);
    alarm(halted ? "" : "The robot could not be halted. It may still be moving.", "stop");
  } catch (error) {
    alarm(`Stop did not get through. ${error.message} It may still be moving.`, "rest");
  }
}

byId("stop").addEventListener("click", stop);
addEventListener("keydown", (event) => event.key === "Escape" && !event.repeat && stop(), { capture: true });
byId("continue").addEventListener("click", () => conversation.say("continue"));
byId("unlock").addEventListener("submit", (event) => {
  event.preventDefault();
  useToken(byId("token").value);
  byId("token").value = "";
});

follow((name, data) => HANDLERS[name]?.(data), lost);
