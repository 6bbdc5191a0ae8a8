// What each receiver hears, and how the outputs, the position and the store stand.

/** @import { Device, Monitor, Receiver, Status } from "./types.js" */

import { LIVE_PATIENCE_MS, get, pause } from "./api.js";
import { byId, facts, html, svg, table, update } from "./dom.js";
import { condition } from "./header.js";
import { ago, fixSource, joined, percent, position, roman, span, spelled } from "./words.js";

/** Milliseconds between spectra: quick enough to tune a receiver by. */
const MONITOR_MS = 250;
/** Hertz from the centre to each of the two NAVTEX tones. */
const TONE_HZ = 85;
/** Hertz between the lines of the spectrum's grid. */
const GRID_HZ = 500;
/** Decibels from the top of the spectrum to its foot, and between the lines of its grid. */
const [RANGE_DB, GRID_DB] = [80, 20];
/** dBFS at the left end of the level meter. */
const METER_FLOOR_DB = -80;

const view = byId("receivers");
/** @type {?Status} */
let status = null;
/** @type {Monitor[]} */
let monitors = [];
let monitoring = false;

/** @param {Device} device */
function lamp(device) {
  const [grade, words] = condition(device);
  return html("span", { class: `lamp ${grade}` }, words);
}

/** @param {Receiver} receiver */
function level({ level_dbfs, clipped }) {
  if (level_dbfs === null) return null;
  const filled = Math.max(0, Math.min(100, 100 * (1 - level_dbfs / METER_FLOOR_DB)));
  const bar = svg("svg", { "aria-hidden": "true" }, svg("rect", { width: `${filled}%`, height: "100%" }));
  return html(
    "span",
    { class: `level ${clipped ? "bad" : ""}` },
    bar,
    joined(`${level_dbfs.toFixed(0)} dBFS`, clipped && "clipped"),
  );
}

/**
 * @param {Monitor} monitor
 * @param {Receiver} receiver
 */
function spectrum({ spectrum_db: bins, spectrum_top_hz: top }, { signal, locked }) {
  const ceiling = Math.ceil(Math.max(-GRID_DB, ...bins) / GRID_DB) * GRID_DB;
  /** @param {number} hz */
  const x = (hz) => `${(100 * hz) / top}%`;
  const points = bins.map((db, bin) => `${bin + 0.5},${Math.min(RANGE_DB, ceiling - db).toFixed(1)}`);
  const marks = Array.from({ length: Math.ceil(top / GRID_HZ) - 1 }, (_, index) => (index + 1) * GRID_HZ);
  const tones = locked && signal ? [signal.centre_hz - TONE_HZ, signal.centre_hz + TONE_HZ] : [];
  return svg(
    "svg",
    { class: "spectrum", role: "img", "aria-label": `Audio spectrum up to ${top} Hz` },
    marks.flatMap((hz) => [
      svg("line", { x1: x(hz), x2: x(hz), y2: "86%" }),
      svg("text", { x: x(hz), y: "97%" }, hz === GRID_HZ ? `${hz} Hz` : `${hz}`),
    ]),
    svg(
      "svg",
      { height: "86%", viewBox: `0 0 ${bins.length || 1} ${RANGE_DB}`, preserveAspectRatio: "none" },
      [1, 2, 3, 4].map((step) => svg("line", { x2: "100%", y1: step * GRID_DB, y2: step * GRID_DB })),
      svg("polygon", { points: `0,${RANGE_DB} ${points.join(" ")} ${bins.length},${RANGE_DB}` }),
    ),
    tones.map((hz) => svg("line", { class: "tone", x1: x(hz), x2: x(hz), y2: "86%" })),
  );
}

/** @param {Receiver} receiver */
function tuning({ signal, locked }) {
  if (!signal || !locked) return locked === false && "None now";
  const { snr_db, centre_hz, offset_hz } = signal;
  const offset = offset_hz !== null && `${Math.abs(offset_hz).toFixed(0)} Hz ${offset_hz < 0 ? "low" : "high"}`;
  return joined(`SNR ${snr_db.toFixed(0)} dB`, `centre ${centre_hz.toFixed(0)} Hz`, offset);
}

/**
 * @param {Receiver} receiver
 * @param {string} now
 */
function receiverPanel(receiver, now) {
  const { name, path, frequency_khz, link, last_lock, last_reception, error_rate, stations } = receiver;
  const monitor = monitors.find((monitor) => monitor.name === name);
  const heading = path === "egc" ? "EGC" : frequency_khz ? `NAVTEX ${frequency_khz} kHz` : "NAVTEX";
  const heard = stations.map(({ station, heard, snr_db }) => [
    station,
    ago(heard, now),
    snr_db === null ? "–" : `${snr_db.toFixed(0)} dB`,
  ]);
  return html(
    "section",
    { class: "panel", "data-key": name },
    html("h2", {}, heading, lamp(receiver)),
    receiver.fault && html("p", { class: "bad" }, receiver.fault),
    monitor && monitor.spectrum_top_hz > 0 && receiver.state === "up" && spectrum(monitor, receiver),
    facts([
      ["Audio", level(receiver)],
      ["Signal", tuning(receiver)],
      ["Satellite", path === "egc" && (link ? spelled(link) : "The terminal does not say")],
      ["Last lock", last_lock ? ago(last_lock, now) : receiver.locked === false && "None yet"],
      [
        "Last message",
        last_reception ? joined(ago(last_reception, now), `${percent(error_rate ?? 0)} in doubt`) : "None yet",
      ],
      ["Receptions", `${receiver.receptions}`],
      ["Audio lost", receiver.overruns > 0 && `${receiver.overruns} times`],
      ["Skipped", receiver.damaged > 0 && joined(`${receiver.damaged}`, receiver.last_damage)],
      ["Input", joined(name, receiver.port, receiver.format)],
    ]),
    html("h3", {}, "Text as it arrives"),
    html("div", { class: "arriving", tabindex: 0 }, html("pre", {}, monitor?.text)),
    heard.length > 0 && table(["Station", "Last heard", "SNR"], heard),
  );
}

/** @param {Status} status */
function outputsPanel({ outputs, removed_outputs }) {
  const rows = outputs.map((output) => [
    html("span", {}, output.name, html("small", {}, output.port)),
    html("span", {}, lamp(output), output.fault && html("small", { class: "bad" }, output.fault)),
    `${output.waiting}`,
  ]);
  for (const { name, waiting, released_in_s } of removed_outputs) {
    rows.push([name, `No longer configured. Its events are kept for ${span(released_in_s)}`, `${waiting}`]);
  }
  return html("section", { class: "panel" }, html("h2", {}, "Outputs"), table(["Output", "State", "Waiting"], rows));
}

/** @param {Status} status */
function gatewayPanel({ position: fix, areas, time_source, time_confirmed, uptime_s, counters, store }) {
  const size = `${(store.bytes / 1e6).toFixed(1)} of ${(store.limit_bytes / 1e6).toFixed(0)} MB`;
  return html(
    "section",
    { class: "panel" },
    html("h2", {}, "Gateway"),
    facts([
      ["Position", fix ? position(fix) : "Unknown, so every area's warnings are passed on"],
      ["Source", fix && fixSource(fix)],
      ["NAVAREA", areas.map(roman).join(", ")],
      [
        "Clock",
        joined(time_source === "ship" ? "The ship's" : "The board's own", !time_confirmed && "not yet confirmed"),
      ],
      ["Running for", span(uptime_s)],
      [
        "Heard",
        `${counters.passed} passed on, ${counters.held} held back, ${counters.improved} improved, ${counters.repeats} repeats`,
      ],
      ["Store", store.fault ? html("span", { class: "bad" }, store.fault) : size],
      ["Unreadable rows", store.unreadable > 0 && `${store.unreadable}`],
    ]),
  );
}

function show() {
  if (!status) return;
  const now = status.time;
  const rest = html("div", { class: "stack" }, outputsPanel(status), gatewayPanel(status));
  update(
    view,
    status.receivers.map((receiver) => receiverPanel(receiver, now)),
    rest,
  );
}

// The daemon computes spectra only while they are asked for.
async function monitor() {
  monitoring = true;
  while (!view.hidden && !document.hidden) {
    monitors = await get("monitors", LIVE_PATIENCE_MS).catch(() => []);
    show();
    await pause(MONITOR_MS);
  }
  monitoring = false;
}

/** @param {Status} latest */
export function showReceivers(latest) {
  status = latest;
  if (view.hidden) return;
  show();
  if (!monitoring) monitor();
}
