// The link to the server: requests, and the event stream, which is taken up again wherever it broke off.

const RETRY_MS = 1000;
const SILENCE_MS = 15000; // Three of the server's heartbeats.
const ANSWER_MS = 30000;
const PLAIN = { 401: "The robot needs its token.", 413: "That is too large to send." };

let tokens = [sessionStorage.getItem("token") ?? ""];
let lastEventId = "";
let reading = null;

/** The request may have reached the robot all the same. */
export class OutOfTouch extends Error {}

export function useToken(...candidates) {
  tokens = [...new Set(candidates.map((given) => given.trim().replace(/[^!-~]/g, "?")))];
  sessionStorage.setItem("token", tokens[0]);
  reading?.abort();
}

/** A token in the address's fragment is never sent with the address, and is taken out of the history. */
function takeToken() {
  const given = location.hash.match(/^#token=(.+)/)?.[1];
  if (!given) return;
  history.replaceState(null, "", location.pathname);
  // Whoever wrote the link may have escaped it, and the browser escapes these four characters if they have not.
  const unescaped = (escapes) => given.replace(escapes, (code) => String.fromCharCode(parseInt(code.slice(1), 16)));
  useToken(unescaped(/%[0-9a-f]{2}/gi), unescaped(/%(22|3C|3E|60)/g), given);
}

takeToken();
addEventListener("hashchange", takeToken);

const withToken = (headers) => (tokens[0] ? { ...headers, Authorization: `Bearer ${tokens[0]}` } : headers);

/** Gets, or posts a body. It throws an error whose message is for the person. */
export async function request(route, body, patience = ANSWER_MS) {
  const isSound = body instanceof Blob;
  const options = { headers: withToken({}), signal: AbortSignal.timeout(patience) };
  if (body) {
    options.headers["Content-Type"] = isSound ? "application/octet-stream" : "application/json";
    Object.assign(options, { method: "POST", body: isSound ? body : JSON.stringify(body) });
  }
  const response = await fetch(`api/${route}`, options).catch((error) => {
    const isLate = error.name === "TimeoutError";
    throw Object.assign(new OutOfTouch(isLate ? "The robot has not answered yet." : "The robot cannot be reached."), { isLate });
  });
  const answer = await response.json().catch(() => null);
  // What is not our own JSON comes from a proxy, which has lost the robot or given up waiting for it.
  if (!answer && !PLAIN[response.status]) {
    throw Object.assign(new OutOfTouch("The robot cannot be reached."), { isLate: response.status === 504 });
  }
  if (!response.ok) throw new Error(PLAIN[response.status] ?? answer.detail);
  return answer;
}

/** Calls `take(name, data)` for each event, and `lost(why)` whenever there is no stream. It never returns. */
export async function follow(take, lost) {
  // A browser has six connections to a server. If hidden tabs kept theirs, "stop" might find none free.
  document.addEventListener("visibilitychange", () => document.hidden && reading?.abort());
  for (;;) {
    while (document.hidden) {
      await new Promise((wake) => document.addEventListener("visibilitychange", wake, { once: true }));
    }
    reading = new AbortController();
    const tried = tokens;
    const status = await read(take, reading).catch(() => 0);
    const isSuperseded = tokens !== tried;
    reading.abort();
    if (status === 401 && tokens.length > 1) {
      useToken(...tokens.slice(1));
      continue;
    }
    if (!isSuperseded) lost(status !== 401 ? "unreachable" : tokens[0] ? "wrong token" : "no token");
    await new Promise((wake) => setTimeout(wake, document.hidden || isSuperseded ? 0 : RETRY_MS));
  }
}

/** An EventSource would do, but it can send no token, and does not notice a connection that has died in silence. */
async function read(take, controller) {
  let watchdog = setTimeout(() => controller.abort(), SILENCE_MS);
  const headers = withToken({ "Last-Event-ID": lastEventId });
  const response = await fetch("api/events", { headers, signal: controller.signal });
  if (!response.ok) return response.status;
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => controller.abort(), SILENCE_MS);
    const events = (unread + chunk.value).split("\n\n");
    unread = events.pop();
    for (const event of events) {
      const field = (name) => event.match(new RegExp(`^${name}: (.*)$`, "m"))?.[1];
      lastEventId = field("id") ?? lastEventId;
      if (field("event")) take(field("event"), JSON.parse(field("data")));
    }
  }
  return response.status;
}
