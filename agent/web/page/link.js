// The link to the server: requests, and the event stream, which is taken up again wherever it broke off.

const RETRY_MS = 1000;
const SILENCE_MS = 15000; // Three of the server's heartbeats.
const ANSWER_MS = 30000;

let token = takeToken();
let lastEventId = "";
let reading = null;

/** A token in the address's fragment is never sent with the address, and is taken out of the history. */
function takeToken() {
  const given = location.hash.match(/^#token=(.+)/)?.[1];
  if (!given) return sessionStorage.getItem("token") ?? "";
  history.replaceState(null, "", location.pathname);
  sessionStorage.setItem("token", given);
  return given;
}

export function useToken(given) {
  token = given.replace(/[^!-~]/g, "");
  sessionStorage.setItem("token", token);
  reading?.abort();
}

const withToken = (headers) => (token ? { ...headers, Authorization: `Bearer ${token}` } : headers);

/** Gets, or posts a body. It throws an error whose message is for the person. */
export async function request(route, body, patience = ANSWER_MS) {
  const isSound = body instanceof Blob;
  const options = { headers: withToken({}), signal: AbortSignal.timeout(patience) };
  if (body) {
    options.headers["Content-Type"] = isSound ? "application/octet-stream" : "application/json";
    Object.assign(options, { method: "POST", body: isSound ? body : JSON.stringify(body) });
  }
  const response = await fetch(`api/${route}`, options).catch((error) => {
    throw new Error(error.name === "TimeoutError" ? "The robot has not answered." : "The robot cannot be reached.");
  });
  const answer = await response.json().catch(() => null);
  if (!response.ok || !answer) throw new Error(answer?.detail ?? `The server answered ${response.status}.`);
  return answer;
}

/** Calls `take(name, data)` for each event, and `lost(isLocked)` whenever there is no stream. It never returns. */
export async function follow(take, lost) {
  // A browser has six connections to a server. If hidden tabs kept theirs, "stop" might find none free.
  document.addEventListener("visibilitychange", () => document.hidden && reading?.abort());
  for (;;) {
    while (document.hidden) {
      await new Promise((wake) => document.addEventListener("visibilitychange", wake, { once: true }));
    }
    reading = new AbortController();
    const status = await read(take, reading).catch(() => 0);
    reading.abort();
    lost(status === 401);
    await new Promise((wake) => setTimeout(wake, document.hidden ? 0 : RETRY_MS));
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
