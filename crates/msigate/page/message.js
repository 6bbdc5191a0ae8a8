// One message: its text, what was read from it, why it was passed on, and its receptions.

/** @import { Detail, Entry, Reception, Period } from "./types.js" */

import { attempt, cause, get, oneAtATime } from "./api.js";
import { selectOnChart } from "./chart/chart.js";
import { button, byId, facts, html, onAction, table, update } from "./dom.js";
import { address, distance, header, joined, minute, moment, percent, reference, spelled, title } from "./words.js";

/** A line must not break inside `003-27.1`, where a browser would break it. */
const HYPHENATED_FIGURES = /([\d*_]{1,3}(?:-[\d*_.,]{1,7}){1,2})/;

const article = byId("message");
let [opened, justOpened, mayChange] = ["", false, false];

/**
 * The text, with each run of characters in doubt marked: `*` on NAVTEX and `_` on EGC.
 * @param {Entry} entry
 */
export function markedText({ text, navtex, egc }) {
  const doubt = navtex && egc ? /([*_]+)/ : navtex ? /(\*+)/ : /(_+)/;
  /** @param {string} run */
  const marked = (run) =>
    run.split(doubt).map((piece, i) => (i % 2 ? html("mark", { title: "In doubt" }, piece) : piece));
  return text
    .split(HYPHENATED_FIGURES)
    .flatMap((run, i) => (i % 2 ? html("span", { class: "whole" }, marked(run)) : marked(run)));
}

/**
 * What sets a message apart, in words as well as colour.
 * @param {Entry} entry
 */
export function tags({ priority, state, no_longer_heard, passed, complete, error_rate, kept, reading }) {
  const words = [
    (priority === "distress" || priority === "urgency") && priority,
    state !== "in-force" && state,
    no_longer_heard && "no-longer-heard",
    !passed && "held-back",
    !complete && "incomplete",
    error_rate > 0 && "damaged",
    reading.unconfirmed && "position-unconfirmed",
    kept && "kept",
  ];
  return words.map((word) => word && html("span", { class: `tag ${word}` }, spelled(word)));
}

/** @param {Entry} entry */
function cautions({ error_rate, complete, no_longer_heard, reading }) {
  return [
    no_longer_heard && "Not heard for over three days. It may have left the broadcast, but nothing has cancelled it.",
    error_rate > 0 && `The marked characters, ${percent(error_rate)} of the text, were not received.`,
    !complete && "Part of the message is missing.",
    reading.unconfirmed &&
      "A position is unconfirmed until a repeat agrees. The signal was weak, so a figure may be wrong, and so may the chart.",
    reading.partial &&
      (error_rate > 0 || !reading.unconfirmed) &&
      "Part of what the text says of places is damaged or not understood, so the chart does not show all of it.",
  ].map((caution) => caution && html("p", { class: "caution" }, caution));
}

/** @param {Entry} entry */
function casualties({ reading, state }) {
  const named = [reading.distress ?? [], reading.other_casualties ?? []].flat().filter((one) => one.vessel || one.mmsi);
  const described = named.map(({ vessel, mmsi, cancelled }) => {
    const name = [vessel, mmsi && `MMSI ${mmsi}`].filter(Boolean).join(", ");
    return cancelled || state === "cancelled" ? `${name} (called off)` : name;
  });
  return described.join("; ");
}

/** @param {Period} period */
function period({ start, end, daily }) {
  /** @param {number} minutes */
  const clock = (minutes) => new Date(minutes * 60_000).toISOString().slice(11, 16);
  const hours = daily && `daily ${clock(daily.start_minute)} to ${clock(daily.end_minute)} UTC`;
  return [start && `from ${moment(start)}`, end && `until ${moment(end)}`, hours].filter(Boolean).join(" ");
}

/** @param {Entry} entry */
function about(entry) {
  const { navtex, egc, sender, reading, distance_nm, route_distance_nm } = entry;
  const ship = distance_nm !== null && `${distance(distance_nm, reading)} from the ship`;
  return facts([
    ["Why", entry.reason],
    ["Kind", `${spelled(entry.category)}, ${entry.priority}`],
    ["Hazard", reading.hazard && spelled(reading.hazard)],
    ["Casualties", casualties(entry)],
    ["Distance", joined(ship, route_distance_nm !== null && `${distance(route_distance_nm, reading)} from the route`)],
    ["Issued", reading.issued && moment(reading.issued)],
    ["Received", moment(entry.received)],
    ["Ends", reading.expires && moment(reading.expires)],
    ["Applies", (reading.periods ?? []).map(period).join("; ")],
    ["Cancels", [...reading.cancels.map(reference), ...reading.cancels_navtex].join(", ")],
    [
      "NAVTEX",
      navtex &&
        joined(
          header({ navtex }),
          navtex.frequency_khz !== null && `${navtex.frequency_khz} kHz`,
          sender && `likely ${sender}`,
        ),
    ],
    [
      "EGC",
      egc &&
        joined(address(egc.address), egc.service && `service ${egc.service}`, egc.les !== null && `LES ${egc.les}`),
    ],
  ]);
}

/** @param {Reception} reception */
function heard({ received, receiver, header: headers, text, complete, signal }) {
  const doubtful = text.split(headers.navtex ? "*" : "_").length - 1;
  const doubt = joined(percent(doubtful / Math.max(1, text.length)), !complete && "cut");
  return [minute(received), receiver, header(headers), doubt, signal ? `${signal.snr_db.toFixed(0)} dB` : "–"];
}

const back = () => html("a", { href: "#messages", class: "button" }, "Close");

/** @param {Detail} detail */
function show(detail) {
  const { id, kept, read, times_heard, receptions } = detail;
  update(
    article,
    html(
      "div",
      { class: "actions" },
      html("h2", {}, title(detail)),
      !read && button("read", id, "Mark read"),
      button("keep", kept ? "DELETE" : "PUT", "Keep", { "aria-pressed": String(kept) }),
      back(),
    ),
    html("p", { class: "tags" }, tags(detail)),
    html("pre", {}, markedText(detail)),
    cautions(detail),
    about(detail),
    html("h3", {}, `Heard ${times_heard === 1 ? "once" : `${times_heard} times`}`),
    receptions.length > 0 && table(["UTC", "Receiver", "Header", "In doubt", "SNR"], receptions.map(heard).reverse()),
  );
}

const markRead = () => attempt("Not marked as read", "POST", `messages/${opened}/read`);

export const refreshMessage = oneAtATime(async () => {
  const id = opened;
  if (!id) return;
  try {
    /** @type {Detail} */
    const detail = await get(`messages/${id}`);
    if (id !== opened) return;
    show(detail);
    selectOnChart(detail, justOpened);
    // Somebody who only looks on is not asked for the password.
    if (justOpened && !detail.read && mayChange) markRead();
    justOpened = false;
  } catch (error) {
    if (id !== opened || !justOpened) return;
    update(article, html("div", { class: "actions" }, html("h2", {}, `Not shown: ${cause(error)}`), back()));
  }
});

/** @param {string} id Empty to close the one that is open. */
export function openMessage(id) {
  [opened, justOpened] = [id, true];
  article.hidden = !id;
  byId("messages").classList.toggle("open", id !== "");
  update(article);
  selectOnChart(null, false);
  if (id) {
    article.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  refreshMessage();
}

/** @param {boolean} freely Whether the daemon takes changes without asking for the password. */
export function setMayChange(freely) {
  mayChange = freely;
}

onAction(article, "read", markRead);
onAction(article, "keep", async (method) => {
  await attempt("The tag was not changed", method, `messages/${opened}/keep`);
  refreshMessage();
});
