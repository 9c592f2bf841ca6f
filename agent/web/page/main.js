// Puts the page together: hands each event to its panel, and looks after the status line and the stop button.

import "./arm-view.js";
import * as conversation from "./conversation.js";
import { byId, capital } from "./elements.js";
import * as handling from "./handling.js";
import { follow, request, useToken } from "./link.js";
import * as microphone from "./microphone.js";
import * as scene from "./scene.js";
import { showSkills } from "./skills.js";
import { showTree } from "./tree.js";

const STOP_MS = 2000;

let run = null;

const HANDLERS = {
  about(about) {
    if (about.run !== run) conversation.begin(about);
    run = about.run;
    document.body.classList.remove("lost");
    byId("unlock").hidden = true;
    byId("say").hidden = false;
    byId("arm-view").hidden = !about.pictured;
    microphone.offer(about.voice);
    handling.allowMoving(about.simulated);
  },
  entry: conversation.add,
  scene(view) {
    scene.update({ view });
    handling.refresh();
  },
  state(state) {
    showStatus(...statusOf(state));
    byId("continue").hidden = state.state !== "paused" || state.question !== null;
    conversation.ask(state.question);
    scene.update({ question: state.question, action: state.action });
    handling.refresh();
  },
  tree: showTree,
  skills: showSkills,
};

function statusOf({ state, question, action }) {
  if (question?.kind === "show") return ["watching", "Watching you"];
  if (question?.kind === "how") return ["asking", "Learning"];
  if (state === "running") return ["running", action ? capital(action.words) : "Working"];
  if (question) return ["asking", question.kind === "help" ? "Needs help" : "Waiting for your answer"];
  return state === "paused" ? ["paused", "Paused"] : ["idle", "Ready"];
}

function showStatus(state, text) {
  byId("status").dataset.state = state;
  if (byId("status-text").textContent !== text) byId("status-text").textContent = text;
}

function lost(isLocked) {
  document.body.classList.add("lost");
  showStatus("lost", isLocked ? "Needs a token" : "Connection lost. Trying again…");
  byId("unlock").hidden = !isLocked;
  byId("say").hidden = isLocked;
}

async function stop() {
  handling.letGo();
  microphone.discard();
  try {
    const { halted } = await request("stop", {}, STOP_MS);
    conversation.warn(halted ? "" : "The robot could not be halted. It may still be moving.");
  } catch (error) {
    conversation.warn(`${error.message} It may still be moving.`);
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
