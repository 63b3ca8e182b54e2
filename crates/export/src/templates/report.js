// The report's map: pan, zoom, a switch for each vehicle, and a slider that plays one's day.
// Coordinates are half metres east and south. report.rs writes the data.
"use strict";

/** @typedef {[number, number]} Point */
/**
 * Segment, start and end in thousandths of it, 1 if it serves, start and end in seconds, load,
 * step, 1 if it bears the step's number.
 * @typedef {[number, number, number, number, number, number, number, number, number]} Leg
 */
/**
 * @typedef {object} MapData
 * @property {[string, number[]][]} segments
 * @property {{colour: string, legs: Leg[]}[]} vehicles
 * @property {{name: string, kind: string, at: Point}[]} places
 * @property {number[][]} unserved
 * @property {Point[]} turns
 * @property {[string, number[]][]} changes
 */
/** @typedef {{service: Path2D, travel: Path2D, arrows?: Path2D}} RoutePaths */

const CHANGE_COLOURS = { retimed: "#7878785a", moved: "#ffc800aa", dropped: "#d7191c82", added: "#1a9c4b82" };
const CLOSE_SCALE = 0.25;
const NAME_SCALE = 0.03;
const SHOW_SCALE = 1.2;
const MOST_SCALE = 8;
/** Writing keeps this many pixels apart. */
const WRITING_GRID = 14;
const MOST_NAMES = 120;
const PLAY_SECONDS = 60;
const REDRAW_DELAY_MS = 120;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The report lacks #${id}`);
  return found;
}

/** @type {MapData} */
const data = JSON.parse(element("data", HTMLScriptElement).text);
const map = element("map", HTMLCanvasElement);
const overlay = element("overlay", HTMLCanvasElement);
const slider = element("slider", HTMLInputElement);
const played = element("played", HTMLSelectElement);
const playButton = element("play", HTMLButtonElement);
const showTravel = element("show-travel", HTMLInputElement);
const showSteps = element("show-steps", HTMLInputElement);
const showTurns = element("show-turns", HTMLInputElement);
const showChanges = element("show-changes", HTMLInputElement);
const switches = [...document.querySelectorAll("input")].filter((box) => box.className === "vehicle");

// Geometry

/** @param {number[]} steps @returns {Point[]} */
function unpack(steps) {
  /** @type {Point[]} */
  const points = [];
  for (let index = 0, x = 0, y = 0; index < steps.length; index += 2) {
    points.push([(x += steps[index]), (y += steps[index + 1])]);
  }
  return points;
}

const lines = data.segments.map(([, steps]) => unpack(steps));

/** @param {Point} one @param {Point} other @returns {number} */
function distance(one, other) {
  return Math.hypot(other[0] - one[0], other[1] - one[1]);
}

/**
 * The part of a line between two thousandths of its length, in that order.
 * @param {Point[]} line @param {number} start @param {number} end @returns {Point[]}
 */
function part(line, start, end) {
  if (start > end) return [...part(line, end, start)].reverse();
  if (start === 0 && end === 1000) return line;
  const along = [0];
  line.slice(1).forEach((point, index) => along.push(along[index] + distance(line[index], point)));
  const [from, to] = [start, end].map((share) => (share / 1000) * along[along.length - 1]);
  /** @param {number} target @returns {Point} */
  const pointAt = (target) => {
    const next = Math.max(1, along.findIndex((mark) => mark >= target));
    const share = (target - along[next - 1]) / (along[next] - along[next - 1] || 1);
    const [[x0, y0], [x1, y1]] = [line[next - 1], line[next]];
    return [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];
  };
  return [pointAt(from), ...line.filter((_, index) => along[index] > from && along[index] < to), pointAt(to)];
}

/** @param {Leg} leg @returns {Point[]} */
function legLine([segment, start, end]) {
  return part(lines[segment], start, end);
}

/** @param {Point[][]} all @returns {Path2D} */
function pathOf(all) {
  const path = new Path2D();
  for (const line of all) line.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
  return path;
}

/** Moved to the right, so that two passes both show. @param {Point[]} line @param {number} by @returns {Point[]} */
function beside(line, by) {
  return line.map(([x, y], index) => {
    const [before, after] = [line[Math.max(index - 1, 0)], line[Math.min(index + 1, line.length - 1)]];
    const step = by / (distance(before, after) || 1);
    return [x - (after[1] - before[1]) * step, y + (after[0] - before[0]) * step];
  });
}

/** An arrowhead half way along a line. @param {Point[]} line @param {number} size @returns {Point[]} */
function arrow(line, size) {
  const middle = part(line, 490, 510);
  const [[x0, y0], [x, y]] = [middle[0], middle[middle.length - 1]];
  const heading = Math.atan2(y - y0, x - x0);
  /** @param {number} turn @returns {Point} */
  const wing = (turn) => [x - size * Math.cos(heading + turn), y - size * Math.sin(heading + turn)];
  return [wing(0.55), [x, y], wing(-0.55)];
}

// The view

const view = { x: 0, y: 0, scale: 1 };
/** The view that the map was last drawn for. Until it is drawn again, its picture is only moved. */
let drawn = { ...view };
let redrawTimer = 0;
let isFollowing = false;
/** @type {Point | null} */
let marked = null;

/** @param {Point} point @returns {Point} */
function onScreen([x, y]) {
  return [(x - view.x) * view.scale + map.clientWidth / 2, (y - view.y) * view.scale + map.clientHeight / 2];
}

/** @param {Point[]} line @returns {boolean} */
function isInView(line) {
  const [xs, ys] = [line.map(([x]) => x - view.x), line.map(([, y]) => y - view.y)];
  const [width, height] = [map.clientWidth / view.scale / 2, map.clientHeight / view.scale / 2];
  return Math.max(...xs) > -width && Math.min(...xs) < width && Math.max(...ys) > -height && Math.min(...ys) < height;
}

function fitAll() {
  const driven = data.vehicles.flatMap(({ legs }) => legs.flatMap(([segment]) => lines[segment]));
  const points = driven.length ? driven : lines.flat();
  const [west, north] = [0, 1].map((axis) => points.reduce((least, at) => Math.min(least, at[axis]), Infinity));
  const [east, south] = [0, 1].map((axis) => points.reduce((most, at) => Math.max(most, at[axis]), -Infinity));
  view.scale = 0.92 * Math.min(map.clientWidth / (east - west + 100), map.clientHeight / (south - north + 100));
  [view.x, view.y] = [(west + east) / 2, (north + south) / 2];
  draw();
}

/** @param {number} factor @param {Point} fixed The point, from the middle of the frame, that stays put. */
function zoom(factor, [x, y] = [0, 0]) {
  const scale = Math.min(Math.max(view.scale * factor, 1e-4), MOST_SCALE);
  view.x += x / view.scale - x / scale;
  view.y += y / view.scale - y / scale;
  view.scale = scale;
  moved();
}

function moved() {
  const [x, y] = [(drawn.x - view.x) * view.scale, (drawn.y - view.y) * view.scale];
  map.style.transform = `translate(${x}px, ${y}px) scale(${view.scale / drawn.scale})`;
  drawOverlay();
  clearTimeout(redrawTimer);
  redrawTimer = setTimeout(draw, REDRAW_DELAY_MS);
}

// Drawing

const streetsPath = pathOf(lines);
const changePaths = Object.entries(CHANGE_COLOURS).map(([kind, colour]) => ({
  colour,
  path: pathOf(data.changes.filter(([own]) => own === kind).map(([, steps]) => unpack(steps))),
}));
const unservedPath = pathOf(data.unserved.map(unpack));
/** @type {RoutePaths[]} */
const distantPaths = [];

/** @param {Leg[]} legs @param {(line: Point[], leg: Leg) => Point[][]} shape @returns {RoutePaths} */
function routePaths(legs, shape) {
  /** @param {boolean} serves */
  const path = (serves) => pathOf(legs.filter((leg) => Boolean(leg[3]) === serves).flatMap((leg) => shape(legLine(leg), leg)));
  return { service: path(true), travel: path(false) };
}

/** From close by, legs get their offsets and arrows. @param {number} index @returns {RoutePaths} */
function pathsFor(index) {
  const { legs } = data.vehicles[index];
  if (view.scale < CLOSE_SCALE) return (distantPaths[index] ??= routePaths(legs, (line) => [line]));
  /** @type {Point[][]} */
  const arrows = [];
  const paths = routePaths(legs, (line, [, , , serves, , , , , isNumbered]) => {
    if (!isInView(line)) return [];
    const shifted = beside(line, (serves ? 2.5 : 6) / view.scale);
    const isLong = distance(line[0], line[line.length - 1]) * view.scale > 35;
    if (serves ? isLong || isNumbered : isNumbered && showTravel.checked) arrows.push(arrow(shifted, 7 / view.scale));
    return [shifted];
  });
  return { ...paths, arrows: pathOf(arrows) };
}

/** Clears a canvas, and sets it to draw in screen pixels. @param {HTMLCanvasElement} canvas */
function penFor(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot draw the map");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "600 13px system-ui, sans-serif";
  pen.lineJoin = "round";
  return pen;
}

/**
 * @param {CanvasRenderingContext2D} pen @param {Path2D} path @param {string} colour
 * @param {number} width @param {number[]} dashes
 */
function stroke(pen, path, colour, width, dashes = []) {
  pen.save();
  pen.translate(...onScreen([0, 0]));
  pen.scale(view.scale, view.scale);
  pen.strokeStyle = colour;
  pen.lineWidth = width / view.scale;
  pen.setLineDash(dashes.map((length) => length / view.scale));
  pen.stroke(path);
  pen.restore();
}

/** @param {CanvasRenderingContext2D} pen @param {Point} at @param {number} radius @param {string} fill @param {string} edge */
function dot(pen, at, radius, fill, edge) {
  pen.beginPath();
  pen.arc(...onScreen(at), radius, 0, 2 * Math.PI);
  [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [fill, edge, 2];
  pen.fill();
  pen.stroke();
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y */
function label(pen, text, x, y, colour = "#1c2430") {
  [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [colour, "#fff", 4];
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** The cells of the screen that have been written on. @type {Set<string>} */
const written = new Set();

/** Takes the room for a line of writing, if it is free. @param {Point} middle @param {number} width @param {number} angle @returns {boolean} */
function takeRoom([x, y], width, angle) {
  const cells = [];
  for (let along = -width / 2; along <= width / 2; along += WRITING_GRID / 2) {
    cells.push([x + along * Math.cos(angle), y + along * Math.sin(angle)].map((at) => Math.round(at / WRITING_GRID)).join());
  }
  if (cells.some((cell) => written.has(cell))) return false;
  cells.forEach((cell) => written.add(cell));
  return true;
}

/** The numbers of the route book. @param {CanvasRenderingContext2D} pen */
function drawStepNumbers(pen) {
  pen.save();
  [pen.font, pen.textAlign, pen.textBaseline] = ["700 11px system-ui, sans-serif", "center", "middle"];
  for (const { legs, colour } of data.vehicles.filter((_, index) => switches[index].checked)) {
    for (const leg of legs.filter(([, , , serves, , , , , isNumbered]) => isNumbered && (serves || showTravel.checked))) {
      const [middle] = part(beside(legLine(leg), 14 / view.scale), 500, 500);
      if (isInView([middle]) && takeRoom(onScreen(middle), 16, 0)) label(pen, String(leg[7]), ...onScreen(middle), colour);
    }
  }
  pen.restore();
}

/** The segments in view of each named street, the longest street first. */
function streetsInView() {
  /** @type {Map<string, {pixels: number, pieces: Point[][]}>} */
  const streets = new Map();
  data.segments.forEach(([name], index) => {
    const ends = [lines[index][0], lines[index][lines[index].length - 1]];
    if (!name || !isInView(ends)) return;
    const street = streets.get(name) ?? { pixels: 0, pieces: [] };
    street.pixels += distance(ends[0], ends[1]) * view.scale;
    street.pieces.push(lines[index]);
    streets.set(name, street);
  });
  return [...streets].sort(([, one], [, other]) => other.pixels - one.pixels);
}

/** Each name once, beside the longest piece of its street that has room. @param {CanvasRenderingContext2D} pen */
function drawStreetNames(pen) {
  /** @param {Point[]} line */
  const span = (line) => distance(line[0], line[line.length - 1]);
  for (const [name, { pixels, pieces }] of streetsInView().slice(0, MOST_NAMES)) {
    pen.save();
    [pen.font, pen.textAlign, pen.textBaseline] = ["11px system-ui, sans-serif", "center", "middle"];
    const { width } = pen.measureText(name);
    for (const line of pixels < width ? [] : pieces.sort((one, other) => span(other) - span(one))) {
      const [start, end] = [line[0], line[line.length - 1]];
      const angle = Math.atan((end[1] - start[1]) / (end[0] - start[0] || 1e-9));
      const [middle] = part(line, 500, 500);
      const [x, y] = onScreen(middle);
      /** @type {Point} */
      const above = [x + 11 * Math.sin(angle), y - 11 * Math.cos(angle)];
      if (!isInView([middle]) || !takeRoom(above, width, angle)) continue;
      pen.translate(...above);
      pen.rotate(angle);
      label(pen, name, 0, 0, "#5b6675");
      break;
    }
    pen.restore();
  }
}

function draw() {
  drawn = { ...view };
  map.style.transform = "";
  const pen = penFor(map);
  const width = Math.min(3, 1 + 12 * view.scale);
  stroke(pen, streetsPath, "#d3d8df", Math.min(2, 0.5 + 6 * view.scale));
  written.clear();
  // From afar, names would hide the routes.
  if (view.scale >= NAME_SCALE && view.scale < CLOSE_SCALE) drawStreetNames(pen);
  pen.globalAlpha = isFollowing ? 0.25 : 1;
  const shown = data.vehicles.flatMap(({ colour }, index) => (switches[index].checked ? [{ colour, ...pathsFor(index) }] : []));
  if (showChanges.checked) changePaths.forEach(({ path, colour }) => stroke(pen, path, colour, width + 9));
  if (showTravel.checked) shown.forEach(({ travel, colour }) => stroke(pen, travel, colour, 1, [5, 4]));
  shown.forEach(({ service, colour }) => stroke(pen, service, colour, width));
  shown.forEach(({ arrows, colour }) => arrows && stroke(pen, arrows, colour, 2));
  stroke(pen, unservedPath, "#d7191c", width + 0.5);
  pen.globalAlpha = 1;
  if (view.scale >= CLOSE_SCALE && showSteps.checked) drawStepNumbers(pen);
  if (view.scale >= CLOSE_SCALE) drawStreetNames(pen);
  if (showTurns.checked) data.turns.forEach((at) => dot(pen, at, 3.5, "#fff", "#1c2430"));
  for (const { name, kind, at } of data.places) {
    dot(pen, at, 6, kind === "depot" ? "#1c2430" : "#ffd400", kind === "depot" ? "#fff" : "#1c2430");
    label(pen, name, onScreen(at)[0] + 10, onScreen(at)[1] + (kind === "depot" ? -4 : 12));
  }
  drawOverlay();
}

// Playing a day

function drawOverlay() {
  const pen = penFor(overlay);
  if (marked) dot(pen, marked, 16, "#0000", "#d7191c");
  const vehicle = data.vehicles[played.selectedIndex];
  if (!isFollowing || !vehicle) return;
  const { legs, colour } = vehicle;
  const now = legs[0][4] + (slider.valueAsNumber / Number(slider.max)) * (legs[legs.length - 1][5] - legs[0][4]);
  const begun = legs.filter((leg) => leg[4] <= now);
  const [segment, start, end, serves, from, to, load, step] = begun[begun.length - 1];
  const reached = start + (end - start) * Math.min(1, (now - from) / (to - from || 1));
  begun[begun.length - 1] = [segment, start, reached, serves, from, to, load, step, 0];
  const paths = routePaths(begun, (line) => [line]);
  stroke(pen, paths.travel, colour, 1.5, [5, 4]);
  stroke(pen, paths.service, colour, 4);
  dot(pen, part(lines[segment], reached, reached)[0], 7, colour, "#fff");
  const clock = new Date(now * 1000).toISOString().slice(11, 16);
  const doing = now > to ? "Stopped on" : serves ? "Serving" : "Travelling on";
  element("moment", HTMLOutputElement).value = `${clock} · Step ${step} · ${doing} ${data.segments[segment][0] || "an unnamed road"} · load ${load}`;
}

function follow() {
  const wasFollowing = isFollowing;
  isFollowing = slider.valueAsNumber > 0;
  if (isFollowing === wasFollowing) drawOverlay();
  else draw();
}

let playTimer = 0;

function togglePlaying() {
  const starts = !playTimer;
  clearInterval(playTimer);
  if (starts && slider.value === slider.max) slider.value = "0";
  playTimer = starts ? setInterval(advance, (1000 * PLAY_SECONDS) / Number(slider.max)) : 0;
  playButton.textContent = starts ? "Pause" : "Play";
}

function advance() {
  slider.stepUp();
  follow();
  if (slider.value === slider.max) togglePlaying();
}

// Controls

/** @type {Map<number, Point>} */
const pointers = new Map();
const frame = element("frame", HTMLDivElement);

/** @param {MouseEvent} event @returns {Point} */
function fromMiddle(event) {
  const box = frame.getBoundingClientRect();
  return [event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2];
}

/** One finger pans, and two pinch. @param {PointerEvent} event */
function drag(event) {
  const [last, next] = [pointers.get(event.pointerId), fromMiddle(event)];
  if (!last) return;
  const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
  pointers.set(event.pointerId, next);
  if (other) return zoom(distance(next, other) / (distance(last, other) || 1), other);
  view.x -= (next[0] - last[0]) / view.scale;
  view.y -= (next[1] - last[1]) / view.scale;
  moved();
}

/** @param {MouseEvent} event */
function showPlace({ target }) {
  if (!(target instanceof HTMLButtonElement) || !target.dataset.x) return;
  marked = [Number(target.dataset.x), Number(target.dataset.y)];
  [view.x, view.y, view.scale] = [...marked, SHOW_SCALE];
  draw();
  frame.scrollIntoView({ block: "center" });
}

map.addEventListener("pointerdown", (event) => pointers.set(event.pointerId, fromMiddle(event)));
addEventListener("pointermove", drag);
addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
addEventListener("resize", draw);
addEventListener("click", showPlace);
frame.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(event.deltaY < 0 ? 1.25 : 0.8, fromMiddle(event));
}, { passive: false });
element("zoom-in", HTMLButtonElement).onclick = () => zoom(1.6);
element("zoom-out", HTMLButtonElement).onclick = () => zoom(1 / 1.6);
element("zoom-all", HTMLButtonElement).onclick = fitAll;
element("all", HTMLInputElement).onchange = () => {
  for (const box of switches) box.checked = element("all", HTMLInputElement).checked;
  draw();
};
for (const box of [...switches, showTravel, showSteps, showTurns, showChanges]) box.onchange = draw;
slider.oninput = played.onchange = follow;
playButton.onclick = togglePlaying;
fitAll();
