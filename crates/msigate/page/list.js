// The list of messages, with its search.

/** @import { Entry, Reference } from "./types.js" */

import { attempt, cause, get, oneAtATime } from "./api.js";
import { showMessages } from "./chart/chart.js";
import { button, byId, html, onAction, update } from "./dom.js";
import { tags } from "./message.js";
import { distance, header, isBehind, joined, minute, reference, title } from "./words.js";

/** Messages of the history that one request brings. */
const PAGE = 100;
const EXCERPT_CHARACTERS = 220;
const TYPING_PAUSE_MS = 250;

/** @type {Record<string, {query: Record<string, string>, empty: string}>} */
const SCOPES = {
  "in-force": { query: {}, empty: "No messages are in force." },
  held: { query: { held: "true" }, empty: "No message in force is held back." },
  history: { query: { history: "true", held: "true" }, empty: "Nothing has been received yet." },
  kept: { query: { history: "true", held: "true", kept: "true" }, empty: "No message is tagged to be kept." },
};

const [form, list] = [/** @type {HTMLFormElement} */ (byId("query")), byId("list")];
/** @type {Entry[]} */
let entries = [];
/** @type {Reference[]} */
let missed = [];
let [selected, selectedWasUnread] = ["", false];
let [pages, hasMore, unreadFirst, note] = [1, false, true, "Loading…"];
let typing = 0;

export const refreshList = oneAtATime(async () => {
  const fields = new FormData(form);
  const [scope, search] = [String(fields.get("scope")), String(fields.get("search")).trim()];
  const query = new URLSearchParams({ ...SCOPES[scope].query, ...(search && { search }) });
  const paged = query.has("history");
  if (paged) query.set("limit", String(PAGE));
  try {
    /** @type {Entry[]} */
    const found = [];
    do {
      if (found.length) query.set("before", found[found.length - 1].id);
      /** @type {Entry[]} */
      const page = await get(`messages?${query}`);
      page.forEach((entry) => found.push(entry));
      hasMore = paged && page.length === PAGE;
    } while (hasMore && found.length < pages * PAGE);
    entries = found.filter(({ passed }) => scope !== "held" || !passed);
    unreadFirst = !paged;
    note = entries.length ? "" : search ? "No message here has those words." : SCOPES[scope].empty;
    showMessages(entries);
  } catch (error) {
    note = `This list is not up to date: ${cause(error)}.`;
  }
  show();
});

/** @param {Entry} entry */
function row(entry) {
  const { id, text, priority, read, passed, sender, received, distance_nm, reading } = entry;
  const isUnread = passed && !read;
  const whole = text.startsWith(`${title(entry)}\n`) ? text.slice(title(entry).length) : text;
  // Every word of a distress or urgency message counts.
  const excerpt = priority === "distress" || priority === "urgency" ? whole : (reading.summary ?? whole);
  const link = html(
    "a",
    {
      href: `#messages/${id}`,
      class: `${priority} ${isUnread ? "unread" : ""}`,
      "aria-current": id === selected && "true",
    },
    html(
      "span",
      { class: "headline" },
      isUnread && html("span", { class: "spoken" }, "Unread: "),
      html("span", { class: "title" }, title(entry)),
      distance_nm !== null && html("span", { class: "distance" }, distance(distance_nm, reading)),
    ),
    html("span", { class: "excerpt" }, excerpt.slice(0, EXCERPT_CHARACTERS)),
    html("span", { class: "about" }, tags(entry), joined(header(entry), sender, minute(received))),
  );
  return html("li", { "data-key": id }, link);
}

const unread = () => entries.filter(({ passed, read, state }) => passed && !read && state === "in-force");

function show() {
  // The open message keeps its place until it is left, although it has now been read.
  /** @param {Entry} entry */
  const rank = (entry) => {
    const isRead = entry.read && !(entry.id === selected && selectedWasUnread);
    return unreadFirst ? 2 * Number(isBehind(entry)) + Number(isRead) : 0;
  };
  update(list, [...entries].sort((a, b) => rank(a) - rank(b)).map(row));
  update(
    byId("list-end"),
    note && html("p", { role: "status" }, note),
    unread().length > 1 && button("read", "", `Mark these ${unread().length} as read`),
    hasMore && button("older", "", "Show older messages"),
    missed.length > 0 &&
      html("p", { class: "doubtful" }, `In force but never received: ${missed.map(reference).join(", ")}.`),
  );
}

/** @param {string} id Empty for none. */
export function selectInList(id) {
  const left = list.querySelector(`[data-key="${selected}"] a`);
  selected = id;
  selectedWasUnread = entries.some((entry) => entry.id === id && !entry.read);
  show();
  if (!id && left instanceof HTMLElement) left.focus();
  else list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
}

/** @param {Reference[]} references Those that a bulletin lists and the gateway lacks. */
export function showMissed(references) {
  if (JSON.stringify(references) === JSON.stringify(missed)) return;
  missed = references;
  show();
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  pages = 1;
  clearTimeout(typing);
  typing = window.setTimeout(refreshList, TYPING_PAUSE_MS);
});
onAction(byId("list-end"), "older", () => {
  pages += 1;
  refreshList();
});
onAction(byId("list-end"), "read", async () => {
  // One by one, so that a message that arrives meanwhile stays unread.
  for (const { id } of unread()) if (!(await attempt("Not marked as read", "POST", `messages/${id}/read`))) break;
});
list.addEventListener("keydown", (event) => {
  const item = event.target instanceof Element ? event.target.closest("li") : null;
  const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.querySelector("a")?.focus();
});
