// Viewing and changing what is passed on, and the manual position.

/** @import { Letters, Selection, Selections, Status } from "./types.js" */

import { cause, change, get, oneAtATime } from "./api.js";
import { button, byId, html, input, onAction, svg, update } from "./dom.js";
import { NAVAREAS, fixSource, position } from "./words.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const GATEWAY = "gateway";
const CHART_CORRECTIONS = "73";
/** @type {Record<string, string>} */
const SUBJECTS = {
  A: "Navigational warnings",
  B: "Weather warnings",
  C: "Ice reports",
  D: "Search and rescue, piracy",
  E: "Forecasts",
  F: "Pilot and VTS",
  G: "AIS",
  H: "LORAN",
  J: "Satellite navigation",
  K: "Other electronic aids",
  L: "More nav. warnings",
  Z: "No messages on hand",
};

const form = byId("choice");
/** @type {?Selections} The daemon's word, with the officer's changes to one output until they are saved. */
let draft = null;
/** The scope is `all`, `frequency KHZ` or `coastal AREA`. */
let [output, scope] = [GATEWAY, "all"];
let [edited, result, failed] = [false, "", false];

export const refreshSelection = oneAtATime(async () => {
  if (byId("selection").hidden || edited) return;
  const selections = await get("selections").catch(() => draft);
  if (!edited) draft = selections;
  show();
});

/**
 * The letters of `within`: its own entry if it has one, and what applies.
 * @param {Selection} selection
 * @param {string} within
 */
function lettersOf(selection, within) {
  const [kind, number] = within.split(" ");
  const entries = kind === "coastal" ? selection.coastal : selection.frequency;
  const own = kind === "all" ? selection : entries.find(({ khz, area }) => String(khz ?? area) === number);
  const inherited = kind === "coastal" ? {} : selection;
  /** @type {Letters} */
  const { stations = ALPHABET, subjects = ALPHABET } = { ...inherited, ...own };
  return { entries, own, stations, subjects, key: { [kind === "coastal" ? "area" : "khz"]: Number(number) } };
}

const padlock = () =>
  svg(
    "svg",
    { class: "padlock", viewBox: "0 0 10 12", role: "img", "aria-label": "locked" },
    svg("path", { d: "M0 5h1.5V3.5a3.5 3.5 0 0 1 7 0V5H10v7H0zM3 5h4V3.5a2 2 0 0 0-4 0z", "fill-rule": "evenodd" }),
  );

/** @type {(name: string, value: string | number, label: string, on: boolean, locked?: boolean) => Element} */
const box = (name, value, label, on, locked = false) =>
  html(
    "label",
    { class: "box" },
    html("input", { type: "checkbox", name, value, checked: on || locked, disabled: locked }),
    html("span", {}, label),
    locked && padlock(),
  );

/** @type {(name: string, label: string, options: string[][], chosen: string, disabled?: boolean) => Element} */
const menu = (name, label, options, chosen, disabled) =>
  html(
    "label",
    { class: "field" },
    label,
    html(
      "select",
      { name, disabled },
      options.map(([value, text]) => html("option", { value, selected: value === chosen }, text)),
    ),
  );

/** @type {(legend: string, layout: string, boxes: Element[], disabled?: boolean) => Element} */
const group = (legend, layout, boxes, disabled) =>
  html("fieldset", { disabled }, html("legend", {}, legend), html("div", { class: `boxes ${layout}` }, boxes));

/** @param {Selection} selection */
function scopes(selection) {
  const others = [
    ...[518, 490, 4209.5].map((khz) => [`frequency ${khz}`, `NAVTEX on ${khz} kHz`]),
    ...NAVAREAS.map((name, index) => [`coastal ${index + 1}`, `EGC coastal warnings of NAVAREA ${name}`]),
  ];
  const marked = others.map(([value, text]) => [
    value,
    lettersOf(selection, value).own ? `${text} (own choice)` : text,
  ]);
  return [["all", "NAVTEX on every frequency"], ...marked];
}

function show() {
  const selection = draft?.outputs[output];
  if (!draft || !selection) return;
  const { locked } = draft;
  const { own, stations, subjects } = lettersOf(selection, scope);
  const names = Object.keys(draft.outputs).map((name) => [
    name,
    name === GATEWAY ? "The gateway: page, alerts and alarm relay" : name,
  ]);
  const exceptions = scopes(selection).filter(([value]) => value !== "all" && lettersOf(selection, value).own);
  /** @param {string} letter */
  const subject = (letter) =>
    box(
      "subjects",
      letter,
      `${letter} ${SUBJECTS[letter] ?? ""}`,
      subjects.includes(letter),
      locked.subjects.includes(letter),
    );
  update(
    form,
    html("h2", {}, "What is passed on"),
    html(
      "p",
      { class: "note" },
      "Everything received is stored, whatever is selected. ",
      padlock(),
      " marks what cannot be deselected.",
    ),
    html(
      "div",
      { class: "menus" },
      menu("output", "Output", names, output, edited),
      menu("scope", "Stations and subjects of", scopes(selection), scope),
    ),
    html(
      "div",
      {},
      scope !== "all" && box("own", "", "Make a choice of its own", own !== undefined),
      scope === "all" && exceptions.map(([, text]) => html("p", { class: "caution" }, `Not for ${text}.`)),
    ),
    group(
      "Stations",
      "letters",
      [
        ...[...ALPHABET].map((letter) => box("stations", letter, letter, stations.includes(letter))),
        button("stations", ALPHABET, "All"),
        button("stations", "", "None", { "data-key": "none" }),
      ],
      !own,
    ),
    group("Subjects", "named", Object.keys(SUBJECTS).map(subject), !own),
    group("Other subjects", "letters", [...ALPHABET].filter((letter) => !SUBJECTS[letter]).map(subject), !own),
    group(
      "NAVAREAs and METAREAs by EGC",
      "areas",
      NAVAREAS.map((name, i) =>
        box("areas", i + 1, name, selection.areas.includes(i + 1), locked.areas.includes(i + 1)),
      ),
    ),
    group("EGC services", "services", [
      box("services", "", "Distress, search and rescue, warnings and forecasts", true, true),
      box("services", CHART_CORRECTIONS, "Chart corrections", !selection.ignore.includes(CHART_CORRECTIONS)),
    ]),
    html(
      "p",
      { class: "actions saving" },
      html("button", { class: "primary", "aria-disabled": String(!edited) }, "Save"),
      button("discard", "", "Discard", { "aria-disabled": String(!edited) }),
      html("output", { class: failed ? "bad" : edited && "doubtful" }, result),
    ),
  );
}

/** @type {<T>(items: T[], item: T, wanted: boolean) => T[]} */
const toggled = (items, item, wanted) => [...items.filter((other) => other !== item), ...(wanted ? [item] : [])];

/** @param {(selection: Selection, letters: ReturnType<typeof lettersOf>) => unknown} alter */
function edit(alter) {
  const selection = draft?.outputs[output];
  if (!selection) return;
  alter(selection, lettersOf(selection, scope));
  [edited, result, failed] = [true, "Not saved yet.", false];
  show();
}

form.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement) {
    if (target.name === "output") [output, result] = [target.value, ""];
    else scope = target.value;
    show();
  } else if (target instanceof HTMLInputElement) {
    const { name, value, checked } = target;
    edit((selection, { entries, own, key, ...letters }) => {
      if (name === "areas") selection.areas = toggled(selection.areas, Number(value), checked);
      else if (name === "services") selection.ignore = toggled(selection.ignore, value, !checked);
      else if (!own) entries.push({ ...key, ...letters });
      else if (name === "stations" || name === "subjects")
        own[name] = toggled([...letters[name]], value, checked).join("");
      else entries.splice(entries.indexOf(own), 1);
    });
  }
});
onAction(form, "stations", (stations) => edit((_, { own }) => Object.assign(own ?? {}, { stations })));
onAction(form, "discard", () => {
  [edited, result, failed] = [false, "", false];
  refreshSelection();
});
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!edited) return;
  try {
    await change("PUT", `selections/${encodeURIComponent(output)}`, draft?.outputs[output]);
    [edited, result, failed] = [false, "Saved.", false];
    refreshSelection();
  } catch (error) {
    [result, failed] = [`Not saved: ${cause(error)}.`, true];
  }
  show();
});

/** @param {Status} status */
export function showManualPosition({ position: fix }) {
  update(
    byId("position-now"),
    html("b", {}, fix ? position(fix) : "The position is unknown."),
    fix && html("small", {}, fixSource(fix)),
  );
}

byId("manual").addEventListener("submit", async (event) => {
  event.preventDefault();
  const answer = byId("position-result");
  try {
    const [place, time] = [input("position"), input("position-time")];
    await change("PUT", "position", { position: place.value, time: time.value.trim() || null });
    [answer.textContent, answer.className, place.value, time.value] = ["Set.", "", "", ""];
  } catch (error) {
    [answer.textContent, answer.className] = [`Not set: ${cause(error)}.`, "bad"];
  }
});
