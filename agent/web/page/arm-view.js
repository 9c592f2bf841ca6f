// <arm-view>: the arm under physics in 3D, as the server draws it. It covers its parent, which must be positioned,
// and has a button that uncovers it. It asks for pictures only while it is not `hidden`, and fires "toggle"
// when the button is pressed.

import { request } from "./link.js";

const MOVING_MS = 30;
const STILL_MS = 200;
const RETRY_MS = 2000;
const MOST_PIXELS = [960, 720];
const KEYS = {
  ArrowLeft: [10, 0, 1], ArrowRight: [-10, 0, 1], ArrowUp: [0, 5, 1], ArrowDown: [0, -5, 1],
  "+": [0, 0, 0.9], "=": [0, 0, 0.9], "-": [0, 0, 1.1],
};
const STYLE = `
  :host { position: absolute; inset: 0; pointer-events: none; }
  :host([hidden]), [hidden] { display: none; }
  canvas { width: 100%; height: 100%; border-radius: 8px; background: #dee3eb; object-fit: cover; outline-offset: -2px;
           pointer-events: auto; cursor: grab; touch-action: none; }
  button { position: absolute; top: 8px; right: 8px; min-height: 32px; padding: 0 12px; border: 1px solid #8794a3;
           border-radius: 8px; background: #fff; color: #1b2430; font: inherit; pointer-events: auto; cursor: pointer; }
  p { position: absolute; inset: auto 12px 0; color: #1b2430; }`;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const pause = (ms) => new Promise((wake) => setTimeout(wake, ms));

class ArmView extends HTMLElement {
  #viewpoint = { azimuth: 150, elevation: -24, distance: 1.6 };
  #canvas = Object.assign(document.createElement("canvas"), { tabIndex: 0, role: "img" });
  #toggle = Object.assign(document.createElement("button"), { textContent: "From above" });
  #trouble = Object.assign(document.createElement("p"), { role: "status" });
  #shown = { query: "", frame: -1 };

  constructor() {
    super();
    const [root, sheet, canvas] = [this.attachShadow({ mode: "open" }), new CSSStyleSheet(), this.#canvas];
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    root.append(canvas, this.#trouble, this.#toggle);
    canvas.ariaLabel = "The arm in 3D. The arrow keys turn the view, and plus and minus zoom.";
    this.#toggle.addEventListener("click", () => {
      canvas.hidden = this.#trouble.hidden = !canvas.hidden;
      this.#toggle.textContent = canvas.hidden ? "3D" : "From above";
      this.dispatchEvent(new Event("toggle"));
    });
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener("pointermove", (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.#turn(-0.4 * event.movementX, -0.3 * event.movementY, 1);
    });
    canvas.addEventListener("wheel", (event) => this.#take(event, [0, 0, 1.1 ** Math.sign(event.deltaY)]));
    canvas.addEventListener("keydown", (event) => !event.ctrlKey && !event.metaKey && this.#take(event, KEYS[event.key]));
  }

  get isCovering() {
    return !this.hidden && !this.#canvas.hidden;
  }

  async connectedCallback() {
    while (this.isConnected) {
      const isSeen = !document.hidden && this.#canvas.clientWidth > 0;
      await pause(isSeen ? await this.#refresh() : STILL_MS);
    }
  }

  #take(event, turn) {
    if (!turn) return;
    event.preventDefault();
    this.#turn(...turn);
  }

  #turn(around, up, zoom) {
    const { azimuth, elevation, distance } = this.#viewpoint;
    this.#viewpoint = {
      azimuth: (((azimuth + around) % 360) + 360) % 360,
      elevation: clamp(elevation + up, -89, 0),
      distance: clamp(distance * zoom, 0.5, 5),
    };
  }

  /** Gives the milliseconds until it is worth asking again. */
  async #refresh() {
    const canvas = this.#canvas;
    const size = [canvas.clientWidth, canvas.clientHeight];
    const scale = Math.min(1, ...size.map((side, axis) => MOST_PIXELS[axis] / side));
    const [width, height] = size.map((side) => Math.max(16, Math.floor(side * scale)));
    const query = String(new URLSearchParams({ ...this.#viewpoint, width, height }));
    try {
      const seen = query === this.#shown.query ? this.#shown.frame : -1;
      const { frame, jpeg } = await request(`picture?${query}&seen=${seen}`);
      this.#trouble.textContent = "";
      if (!jpeg) return STILL_MS;
      const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(jpeg), (byte) => byte.charCodeAt(0))]));
      Object.assign(canvas, { width, height }).getContext("bitmaprenderer").transferFromImageBitmap(picture);
      this.#shown = { query, frame };
      this.dataset.frame = frame;
      return MOVING_MS;
    } catch (error) {
      this.#trouble.textContent = error.message;
      this.#shown.query = "";
      return RETRY_MS;
    }
  }
}

customElements.define("arm-view", ArmView);
