// Follows the daemon, and hands what it says to each part of the page.

/** @import { Live, Route } from "./types.js" */

import { showAlerts } from "./alerts.js";
import { LIVE_PATIENCE_MS, Locked, attempt, get, oneAtATime, pause } from "./api.js";
import { openOnClick, showRoute, showShip } from "./chart/chart.js";
import { byId, html, update } from "./dom.js";
import { showHeader, showLock } from "./header.js";
import { refreshList, selectInList, showMissed } from "./list.js";
import { openMessage, refreshMessage, setMayChange } from "./message.js";
import { showReceivers } from "./receivers.js";
import { refreshSelection, showManualPosition } from "./selection.js";
import { soundFor } from "./sound.js";
import { moment } from "./words.js";

const VIEWS = ["messages", "receivers", "selection"];
const LOCKED_TITLE = "LOCKED – msigate";
const RETRY_MS = 1000;
/** Distances change as the ship moves, with no change of any message. */
const REFRESH_MS = 30000;

/** @type {?Live} */
let last = null;

const refreshRoute = oneAtATime(async () => {
  /** @type {?Route} */
  const route = await get("route.geojson").catch(() => null);
  if (route) showRoute(route);
});

/** The address is `#VIEW`, or `#messages/ID`, so that the back button and bookmarks work. */
function navigate() {
  const [name, id = ""] = location.hash.slice(1).split("/");
  const shown = VIEWS.includes(name) ? name : VIEWS[0];
  for (const view of VIEWS) {
    byId(view).hidden = view !== shown;
    document.querySelector(`nav a[href="#${view}"]`)?.setAttribute("aria-current", view === shown ? "page" : "false");
  }
  const message = /^[\w-]+$/.test(id) ? id : "";
  openMessage(message);
  selectInList(message);
  if (shown === "selection") refreshSelection();
  if (last) showReceivers(last.status);
}

/** @param {Live} live */
function show(live) {
  const { status } = live;
  showAlerts(status.alerts, live.edition);
  showHeader(live);
  setMayChange(!live.password_needed || live.logged_in);
  showShip(status.position);
  showMissed(status.missed);
  showReceivers(status);
  showManualPosition(status);
}

/** @param {boolean} lost */
function showContact(lost) {
  document.body.classList.toggle("stale", lost);
  byId("lost").hidden = !lost;
  const since = last ? `What is shown is from ${moment(last.status.time)}.` : "";
  const advice = `New messages and alarms will not appear here. ${since} Trying again.`;
  update(byId("lost"), lost && [html("strong", {}, "No contact with the gateway"), html("span", {}, advice)]);
  const alarm = last?.status.alerts.find((alert) => alert.message);
  const state = lost ? "NO CONTACT" : alarm?.title.toUpperCase();
  document.title = `${state ? `${state} – ` : ""}${last?.status.gateway ?? ""} msigate`;
  soundFor(last?.status.alerts ?? [], lost);
}

/** A private page shows nothing, not even an alarm, until it is unlocked. */
function showLocked() {
  // What it has shown must go.
  if (last) return location.reload();
  if (document.title !== LOCKED_TITLE) attempt("Not unlocked", "POST", "password");
  document.title = LOCKED_TITLE;
  document.body.classList.add("stale");
  byId("lost").hidden = false;
  const advice = "Messages and alarms will not appear here until you press Unlock and give the password.";
  update(byId("lost"), html("strong", {}, "The page is locked"), html("span", {}, advice));
  showLock(true, false);
  soundFor([], true);
}

// Each answer brings the next request, with no timer, which a browser would slow in a hidden tab.
async function follow() {
  let [edition, refreshed] = ["", 0];
  for (;;) {
    try {
      /** @type {Live} */
      const live = await get(`live?after=${edition}`, LIVE_PATIENCE_MS);
      if (last && last.status.version !== live.status.version) location.reload();
      last = live;
      show(live);
      showContact(false);
      if (live.edition !== edition || performance.now() > refreshed + REFRESH_MS) {
        [edition, refreshed] = [live.edition, performance.now()];
        for (const refresh of [refreshList, refreshMessage, refreshRoute, refreshSelection]) refresh();
      }
    } catch (error) {
      // A fault of the page itself counts too: either way it cannot be relied on.
      console.warn(error);
      edition = "";
      if (error instanceof Locked) showLocked();
      else showContact(true);
      await pause(RETRY_MS);
    }
  }
}

addEventListener("hashchange", navigate);
addEventListener("keydown", (event) => {
  if (document.querySelector("dialog[open]") || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target instanceof HTMLInputElement && ["text", "search"].includes(event.target.type)) return;
  if (event.key === "Escape" && !byId("message").hidden) location.hash = "messages";
  if (event.key === "/") {
    event.preventDefault();
    history.pushState(null, "", "#messages");
    navigate();
    byId("search").focus();
  }
});
openOnClick((id) => (location.hash = `messages/${id}`));
navigate();
follow();
