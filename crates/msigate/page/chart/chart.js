// The chart: the ship, its route, and the geometry of the messages in the list.

/** @import { Entry, Fix, Route } from "../types.js" */

import { byId, svg, update } from "../dom.js";
import { isBehind, title } from "../words.js";
import { drawBase, loadCoastline } from "./base.js";
import { Figure, limitOf } from "./figure.js";
import { ZOOM_STEP, followGestures } from "./gestures.js";
import { View } from "./view.js";

/** Miles across the chart: about a station's service area round the ship, less round one message. */
const [SHIP_RANGE_NM, MESSAGE_RANGE_NM] = [520, 150];
/** Miles. An open message is shown together with the ship if it is this near. */
const WITH_SHIP_NM = 600;
const COASTLINE_RETRY_MS = 5000;

/** @param {number} radius */
const ring = (radius) =>
  `m${-radius} 0a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
const DIAMOND = "m0 -7l7 7l-7 7l-7 -7z";
const CROSS = `m-6 -6l12 12m0 -12l-12 12m6 -6${ring(9)}`;
const OWN_SHIP = `${ring(9)}m9 0${ring(3.5)}`;

const [canvas, plot] = [/** @type {HTMLCanvasElement} */ (byId("land")), byId("plot")];
const view = new View();
/** @typedef {{entry: Entry, figure: Figure}} Plotted */
/** @type {Plotted[]} */
let messages = [];
/** @type {?(Plotted & {limit: Figure})} */
let selected = null;
let [ship, route, waypoints] = [new Figure(null), new Figure(null), new Figure(null)];
/** @typedef {?("ship" | "message" | "all")} Framing */
/** @type {Framing} What the chart keeps in view, until the officer moves it. */
let framing = "ship";
let [shipKey, baseKey, frame] = ["", "", 0];
/** @type {(id: string) => void} */
let open = () => {};

function applyFraming() {
  if (framing === "message" && selected) {
    const own = selected.figure.traces.length ? selected.figure : selected.limit;
    const near = (selected.entry.distance_nm ?? 0) < WITH_SHIP_NM;
    view.fit([...own.traces, ...(near ? ship.traces : [])], MESSAGE_RANGE_NM);
  } else if (framing === "ship" && ship.traces.length) {
    view.fit(ship.traces, SHIP_RANGE_NM);
  } else if (framing) {
    view.fit(
      [ship, route, ...messages.map(({ figure }) => figure)].flatMap(({ traces }) => traces),
      SHIP_RANGE_NM,
    );
  }
}

/** @param {Plotted} plotted */
function drawMessage({ entry, figure }) {
  const { id, priority, state, passed } = entry;
  const isFaint = state !== "in-force" || !passed || isBehind(entry);
  const classes = [priority, id === selected?.entry.id && "selected", isFaint && "faint"];
  const parts = figure.draw(view, priority === "distress" ? CROSS : DIAMOND);
  const attributes = { "data-key": id, class: `warning ${classes.filter(Boolean).join(" ")}` };
  return parts.length > 0 && svg("g", attributes, svg("title", {}, title(entry)), parts);
}

function draw() {
  frame = 0;
  if (!canvas.clientWidth) return;
  [view.width, view.height] = [canvas.clientWidth, canvas.clientHeight];
  view.zoom(1);
  applyFraming();
  // The land is the costly part, and a ship under way takes minutes to move it a pixel.
  const key = [view.left(0), view.top(0), view.scale * 100, view.width, view.height].map(Math.round).join();
  if (key !== baseKey) drawBase(canvas, view);
  baseKey = key;
  update(
    plot,
    selected && svg("g", { "data-key": "limit", class: "limit" }, selected.limit.draw(view, "")),
    svg("g", { "data-key": "route", id: "route" }, route.draw(view, ""), waypoints.draw(view, ring(3))),
    messages.filter(({ entry }) => entry.id !== selected?.entry.id).map(drawMessage),
    selected && drawMessage(selected),
    svg("g", { "data-key": "ship", id: "ship" }, ship.draw(view, OWN_SHIP)),
  );
}

function drawSoon() {
  frame ||= requestAnimationFrame(draw);
}

/** Draws the land again too, as after a change of palette. */
export function redrawChart() {
  baseKey = "";
  drawSoon();
}

/** @param {Entry[]} entries */
export function showMessages(entries) {
  messages = entries.map((entry) => ({ entry, figure: new Figure(entry.reading.geometry) }));
  // Current messages go on top, and of those the small ones, where they can be clicked.
  messages.sort((a, b) => Number(isBehind(b.entry)) - Number(isBehind(a.entry)) || b.figure.size - a.figure.size);
  drawSoon();
}

/**
 * @param {?Entry} entry
 * @param {boolean} bringIntoView
 */
export function selectOnChart(entry, bringIntoView) {
  selected = entry && {
    entry,
    figure: new Figure(entry.reading.geometry),
    limit: new Figure(limitOf(entry.egc?.address)),
  };
  const drawn = selected !== null && selected.figure.traces.length + selected.limit.traces.length > 0;
  if (drawn && bringIntoView) framing = "message";
  if (!drawn && framing === "message") framing = "ship";
  drawSoon();
}

/** @param {?Fix} fix */
export function showShip(fix) {
  const key = `${fix?.lat} ${fix?.lon}`;
  if (key === shipKey) return;
  shipKey = key;
  ship = new Figure(fix && { type: "Point", coordinates: [fix.lon, fix.lat] });
  drawSoon();
}

/** @param {Route} feature */
export function showRoute({ geometry, properties }) {
  // A recorded track has a point every few seconds, and they are no waypoints to mark.
  const coordinates = properties.waypoints.length > 500 ? [] : properties.waypoints;
  [route, waypoints] = [new Figure(geometry), new Figure({ type: "MultiPoint", coordinates })];
  drawSoon();
}

/** @param {(id: string) => void} handler Called with a message that is clicked on the chart. */
export function openOnClick(handler) {
  open = handler;
}

/** @param {Framing} wanted */
function frameOn(wanted) {
  framing = wanted;
  drawSoon();
}

/** @param {number} factor */
function zoom(factor) {
  view.zoom(factor);
  frameOn(null);
}

function fetchCoastline() {
  loadCoastline().then(redrawChart, () => setTimeout(fetchCoastline, COASTLINE_RETRY_MS));
}

followGestures(
  plot,
  view,
  () => frameOn(null),
  (target) => {
    const id = target.closest(".warning")?.getAttribute("data-key");
    if (id) open(id);
  },
);
byId("zoom-in").addEventListener("click", () => zoom(ZOOM_STEP));
byId("zoom-out").addEventListener("click", () => zoom(1 / ZOOM_STEP));
byId("to-ship").addEventListener("click", () => frameOn("ship"));
byId("to-all").addEventListener("click", () => frameOn("all"));
new ResizeObserver(drawSoon).observe(canvas);
fetchCoastline();
