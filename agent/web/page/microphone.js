// The microphone button: one press starts a recording, and the next sends it to the server's own recogniser.

import { warn } from "./conversation.js";
import { byId } from "./elements.js";
import { request } from "./link.js";

const LONGEST_MS = 28000;
const RECOGNISING_MS = 300000; // The first time, the server may have to fetch its model.

const button = byId("microphone");
let recorder = null;
let isBusy = false;

export function offer(hasVoice) {
  button.hidden = !hasVoice;
}

/** Ends a recording without sending it. */
export function discard() {
  const ending = recorder;
  recorder = null;
  ending?.stop();
}

async function record() {
  if (!navigator.mediaDevices) throw new Error("A browser gives its microphone only to localhost or to an HTTPS page.");
  const stream = await navigator.mediaDevices.getUserMedia({ audio: true }).catch((error) => {
    throw new Error(`The microphone cannot be used: ${error.message}.`);
  });
  const mine = (recorder = new MediaRecorder(stream));
  const recorded = new Promise((done) => mine.addEventListener("dataavailable", (event) => done(event.data)));
  const timer = setTimeout(() => mine.stop(), LONGEST_MS);
  mine.start();
  button.setAttribute("aria-pressed", "true");
  const sound = await recorded;
  clearTimeout(timer);
  stream.getTracks().forEach((track) => track.stop());
  button.setAttribute("aria-pressed", "false");
  const isWanted = recorder === mine;
  recorder = null;
  return isWanted ? sound : null;
}

button.addEventListener("click", async () => {
  if (isBusy) return recorder?.stop();
  isBusy = true;
  try {
    warn("");
    const sound = await record();
    button.setAttribute("aria-busy", "true");
    if (sound && !(sound.size && (await request("audio", sound, RECOGNISING_MS)).heard)) warn("I heard no speech.");
  } catch (error) {
    warn(error.message);
  } finally {
    button.removeAttribute("aria-busy");
    isBusy = false;
  }
});
