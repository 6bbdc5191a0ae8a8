// The readouts, lamps and switches that are always on show.

/** @import { Device, Live, Receiver, Status } from "./types.js" */

import { attempt } from "./api.js";
import { redrawChart } from "./chart/chart.js";
import { byId, html, update } from "./dom.js";
import { palette } from "./settings.js";
import { day, fixSource, position, roman } from "./words.js";

/** Seconds after which a position is in doubt, as for the alerts 3016 and 3013. */
const STALE_FIX_S = new Map([
  ["automatic", 600],
  ["manual", 4 * 3600],
]);

/**
 * How a device stands: a grade for its colour, and words, since colour alone is not enough.
 * @param {Device & Partial<Receiver>} device
 * @returns {["good" | "doubtful" | "bad", string]}
 */
export function condition({ state, link, clipped, locked, path }) {
  if (state === "down") return ["bad", "down"];
  if (state !== "up") return ["doubtful", state];
  if (link === "down") return ["bad", "no satellite"];
  if (clipped) return ["doubtful", "too loud"];
  return ["good", locked ? "receiving" : path ? "listening" : "up"];
}

/** @type {(label: string, value: string, doubtful?: boolean) => Element} */
const readout = (label, value, doubtful) =>
  html("div", { class: doubtful && "doubtful" }, html("dt", { class: "label" }, label), html("dd", {}, value));

/** @param {Status} status */
function readouts({ time, time_confirmed, position: fix, areas }) {
  const stale = fix !== null && (fix.age_unknown || fix.age_s > (STALE_FIX_S.get(fix.source) ?? Infinity));
  return [
    readout(`UTC · ${day(time)} ${time.slice(0, 4)}${time_confirmed ? "" : " · unconfirmed"}`, time.slice(11, 19)),
    fix ? readout(`Position · ${fixSource(fix)}`, position(fix), stale) : readout("Position", "Unknown", true),
    readout("NAVAREA", areas.map(roman).join(" ") || "–"),
  ];
}

let loggedIn = false;

/**
 * @param {boolean} needed
 * @param {boolean} open
 */
export function showLock(needed, open) {
  // The browser would forget a login that is never renewed.
  if (open && !loggedIn) attempt("The login was not renewed", "PUT", "login");
  loggedIn = open;
  byId("lock").hidden = !needed;
  update(byId("lock"), open ? "Lock" : "Unlock");
}

/** @param {Live} live */
export function showHeader({ status, password_needed, logged_in }) {
  update(byId("gateway"), status.gateway);
  update(byId("version"), status.version);
  update(byId("readouts"), readouts(status));
  update(byId("unread"), `${status.unread}`, html("span", { class: "spoken" }, " unread"));
  byId("unread").hidden = status.unread === 0;
  showLock(password_needed, logged_in);
  const lamps = [...status.receivers, ...status.outputs.filter(({ state }) => state !== "up")].map((device) => {
    const [grade, words] = condition(device);
    return html("li", { class: `lamp ${grade}` }, html("b", {}, device.name), ` ${words}`);
  });
  const deaf = status.receivers.length === 0;
  update(byId("lamps"), deaf && html("li", { class: "lamp bad" }, "No receiver is configured"), lamps);
}

const darkSystem = matchMedia("(prefers-color-scheme: dark)");

function applyPalette() {
  const shown = palette.get() || (darkSystem.matches ? "night" : "day");
  document.documentElement.dataset.palette = shown;
  byId("palette").setAttribute("aria-pressed", String(shown === "night"));
  redrawChart();
}

byId("palette").addEventListener("click", () => {
  palette.set(document.documentElement.dataset.palette === "night" ? "day" : "night");
  applyPalette();
});
byId("lock").addEventListener("click", () => {
  if (loggedIn) attempt("Not locked", "DELETE", "login");
  else attempt("Not unlocked", "POST", "password");
});
darkSystem.addEventListener("change", applyPalette);
applyPalette();
