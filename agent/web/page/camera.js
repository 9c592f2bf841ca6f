// Pan and zoom. Until the person does either, the whole scene is in view.

import { byId } from "./elements.js";

const NEAREST = 4;
const NEAREST_FIT = 1.4;
const READABLE = 0.45;
const STEP = 1.5;

const stage = byId("stage");
let camera = { x: 0, y: 0, zoom: 1 };
let whole = { left: 0, top: 0, w: 1, h: 1 };
let isFitted = true;

export const zoom = () => camera.zoom;

export function takeSize(size) {
  whole = { left: 0, top: 0, ...size };
  if (isFitted) showAll();
}

export function showAll() {
  look(fitting(whole), true);
}

export const show = (box) => look(fitting(box));

/** Brings a point of the plan into the middle, near enough to read, unless it is so already. */
export function reveal({ x, y }) {
  const [across, down] = [camera.x + x * camera.zoom, camera.y + y * camera.zoom];
  const isInView = across > 0 && across < stage.clientWidth && down > 0 && down < stage.clientHeight;
  if (!isInView || camera.zoom < 0.7) look(centred(x, y, Math.max(camera.zoom, 1)));
}

export const pan = (dx, dy) => look({ ...camera, x: camera.x + dx, y: camera.y + dy });

/** About a point of the window, or else the middle of the stage. */
export function zoomBy(factor, point) {
  const { left, top, width, height } = stage.getBoundingClientRect();
  const [x, y] = point ? [point.clientX - left, point.clientY - top] : [width / 2, height / 2];
  const next = Math.min(camera.zoom * factor, NEAREST);
  const by = next / camera.zoom;
  if (factor < 1 && next <= fitting(whole).zoom) showAll();
  else look({ x: x - (x - camera.x) * by, y: y - (y - camera.y) * by, zoom: next });
}

/** The point of the plan that is under a pointer. */
export function pointAt({ clientX, clientY }) {
  const { left, top } = stage.getBoundingClientRect();
  return { x: (clientX - left - camera.x) / camera.zoom, y: (clientY - top - camera.y) / camera.zoom };
}

const centred = (x, y, by) => ({ x: stage.clientWidth / 2 - x * by, y: stage.clientHeight / 2 - y * by, zoom: by });

const fitting = ({ left, top, w, h }) =>
  centred(left + w / 2, top + h / 2, Math.min(stage.clientWidth / w, stage.clientHeight / h, NEAREST_FIT));

function look(next, fitted = false) {
  // Some of the scene always stays in view.
  const within = (at, side, room) => Math.min(Math.max(at, room / 2 - side * next.zoom), room / 2);
  camera = { ...next, x: within(next.x, whole.w, stage.clientWidth), y: within(next.y, whole.h, stage.clientHeight) };
  isFitted = fitted;
  byId("camera").setAttribute("transform", `translate(${camera.x} ${camera.y}) scale(${camera.zoom})`);
  byId("places").style.setProperty("--zoom", camera.zoom);
  byId("scene").classList.toggle("far", camera.zoom < READABLE);
  byId("show-all").disabled = fitted;
}

byId("show-all").addEventListener("click", showAll);
byId("zoom-in").addEventListener("click", () => zoomBy(STEP));
byId("zoom-out").addEventListener("click", () => zoomBy(1 / STEP));
