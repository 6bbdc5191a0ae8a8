// The alarm across the top with its message, and the other alerts below the tabs.

/** @import { Alert, Detail } from "./types.js" */

import { LIVE_PATIENCE_MS, attempt, get, oneAtATime } from "./api.js";
import { button, byId, html, onAction, update } from "./dom.js";
import { markedText } from "./message.js";
import { header, joined, miles, minute } from "./words.js";

/** Milliseconds. A double click must not acknowledge the next alarm unread. */
const ARMING_MS = 800;
const HEADINGS = new Map([
  ["distress", "Distress"],
  ["sar", "Search and rescue"],
  ["urgency", "Urgency"],
]);

const banner = byId("alarm");
/** @type {Alert[]} */
let alarms = [];
/** @type {?Detail} */
let message = null;
let [wanted, loaded, armed] = ["", "", 0];

const load = oneAtATime(async () => {
  const [asked, alarm] = [wanted, alarms.at(0)];
  if (!alarm || asked === loaded) return;
  try {
    message = await get(`messages/${alarm.message}`, LIVE_PATIENCE_MS);
    loaded = asked;
  } catch {
    // The alert's own description quotes the message, and the next status tries again.
  }
  showAlarm();
  setTimeout(() => {
    armed = alarm.instance;
    showAlarm();
  }, ARMING_MS);
});

function showAlarm() {
  const alarm = alarms.at(0);
  banner.hidden = !alarm;
  if (!alarm) return update(banner);
  const shown = message?.id === alarm.message ? message : null;
  const about = shown && [
    shown.distance_nm !== null && html("b", {}, `${miles(shown.distance_nm)} from the ship`),
    html("span", {}, joined(header(shown), `${minute(shown.received)} UTC`)),
    shown.reading.unconfirmed && html("b", {}, "Position unconfirmed"),
    !shown.complete && html("b", {}, "Incomplete"),
  ];
  banner.className = alarm.kind;
  update(
    banner,
    html(
      "div",
      { class: "what" },
      html("h2", {}, HEADINGS.get(alarm.kind) ?? alarm.title),
      html("p", {}, about, alarms.length > 1 && html("b", {}, `${alarms.length - 1} more to acknowledge`)),
    ),
    html("pre", { "data-key": alarm.instance, tabindex: 0 }, shown?.text ? markedText(shown) : alarm.description),
    html(
      "div",
      { class: "answers" },
      button("acknowledge", alarm.instance, "Acknowledge", { "aria-disabled": String(armed !== alarm.instance) }),
      button("silence", alarm.instance, alarm.state === "silenced" ? "Silenced" : "Silence 30 s"),
      html("a", { href: `#messages/${alarm.message}` }, "Open"),
    ),
  );
}

/** @param {Alert} alert */
function row({ instance, state, title, description, class: grade }) {
  const waits = grade === "warning" && state !== "active";
  return html(
    "li",
    { "data-key": instance, class: grade },
    html("span", {}, html("b", {}, title), ` ${description}${state === "rectified" ? " (now rectified)" : ""}`),
    waits && button("acknowledge", instance, "Acknowledge"),
  );
}

/**
 * @param {Alert[]} alerts The most pressing first.
 * @param {string} edition Changes when a message does, as when the rest of a distress relay arrives.
 */
export function showAlerts(alerts, edition) {
  alarms = alerts.filter((alert) => HEADINGS.has(alert.kind));
  wanted = `${alarms.at(0)?.instance} ${edition}`;
  showAlarm();
  load();
  // Unread messages have their count on the tab.
  update(byId("alerts"), alerts.filter(({ kind }) => !HEADINGS.has(kind) && kind !== "msi").map(row));
}

for (const parent of [banner, byId("alerts")]) {
  onAction(parent, "acknowledge", (instance) => attempt("Not acknowledged", "POST", `alerts/${instance}/acknowledge`));
}
onAction(banner, "silence", (instance) => attempt("Not silenced", "POST", `alerts/${instance}/silence`));
