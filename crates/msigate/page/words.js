// Values in a navigator's words.

/** @import { Address, EgcHeader, Entry, Fix, NavtexHeader, Reading, Reference } from "./types.js" */

export const NAVAREAS = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX XXI".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** @param {number} area */
export const roman = (area) => NAVAREAS[area - 1] ?? String(area);

/** @param {string} name As in JSON: `in-force` gives `In force`. */
export const spelled = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("-", " ");

/** @type {(...parts: (string | null | undefined | false)[]) => string} */
export const joined = (...parts) => parts.filter(Boolean).join(" · ");

/** @type {(value: number, width: number) => string} */
const padded = (value, width) => String(value).padStart(width, "0");

/**
 * @param {number} degrees
 * @param {"NS" | "EW"} sides
 * @param {0 | 2} decimals Of the minutes.
 */
export function angle(degrees, sides, decimals) {
  const perMinute = 10 ** decimals;
  const units = Math.round(Math.abs(degrees) * 60 * perMinute);
  const whole = padded(Math.floor(units / 60 / perMinute), sides === "NS" ? 2 : 3);
  const minutes = ((units % (60 * perMinute)) / perMinute).toFixed(decimals).padStart(decimals ? 5 : 2, "0");
  return `${whole}°${minutes === "00" ? "" : `${minutes}'`}${sides[degrees < 0 ? 1 : 0]}`;
}

/** @param {{lat: number, lon: number}} place */
export const position = ({ lat, lon }) => `${angle(lat, "NS", 2)} ${angle(lon, "EW", 2)}`;

/** @param {Fix} fix */
export function fixSource({ source, age_s, time, age_unknown }) {
  if (source === "fixed") return "Fixed";
  return `${spelled(source)}, ${age_unknown ? "age unknown" : `${span(age_s)} old`}, ${minute(time)} UTC`;
}

/** @param {string} utc RFC 3339 */
export const day = (utc) => `${utc.slice(8, 10)} ${MONTHS[Number(utc.slice(5, 7)) - 1]}`;

/** @param {string} utc */
export const minute = (utc) => `${day(utc)} ${utc.slice(11, 16)}`;

/** @param {string} utc */
export const moment = (utc) => `${day(utc)} ${utc.slice(0, 4)} ${utc.slice(11, 16)} UTC`;

/** @param {number} seconds */
export function span(seconds) {
  if (seconds < 120) return `${Math.max(0, Math.floor(seconds))} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  if (seconds < 172800) return `${Math.floor(seconds / 3600)} h`;
  return `${Math.floor(seconds / 86400)} days`;
}

/** @type {(then: string, now: string) => string} By the gateway's clock, never the browser's. */
export const ago = (then, now) => `${span((Date.parse(now) - Date.parse(then)) / 1000)} ago`;

/** @param {number} nm */
export const miles = (nm) => `${nm > 0 && nm < 10 ? nm.toFixed(1) : Math.round(nm)} NM`;

/**
 * What was not understood may be nearer than what was.
 * @param {number} nm
 * @param {Reading} reading
 */
export const distance = (nm, reading) => (reading.partial ? `at most ${miles(nm)}` : miles(nm));

/** @param {number} share */
export const percent = (share) => `${(share * 100).toFixed(1)} %`;

/** @param {Reference} reference */
export const reference = ({ series, number, year }) =>
  `${series ?? "No."} ${number}${year === null ? "" : `/${padded(year % 100, 2)}`}`;

/** @param {{navtex?: ?NavtexHeader, egc?: ?EgcHeader}} headers */
export function header({ navtex, egc }) {
  if (!navtex) return `EGC ${egc?.sequence ?? ""}`.trim();
  const { station, subject, serial } = navtex;
  return `${station ?? "*"}${subject ?? "*"}${serial === null ? "**" : padded(serial, 2)}`;
}

/** @param {Entry} entry */
export const title = ({ reading, category }) =>
  reading.reference ? reference(reading.reference) : category === "other" ? "Message" : spelled(category);

/** @param {Address} to */
export function address(to) {
  switch (to.kind) {
    case "all-ships":
      return "All ships";
    case "area":
      return `NAVAREA or METAREA ${roman(to.area)}`;
    case "coastal":
      return `Coastal area ${to.station} of NAVAREA ${roman(to.area)}, subject ${to.subject}`;
    case "circle":
      return `${to.radius_nm} NM around ${position(to)}`;
    case "rectangle":
      return `${to.north_deg}° north and ${to.east_deg}° east from ${position(to)}`;
    default:
      return "An address that could not be read";
  }
}

/**
 * Whether a message goes behind the current ones, since it is no longer heard. Distress and urgency never do.
 * @param {Entry} entry
 */
export const isBehind = ({ no_longer_heard, priority }) =>
  no_longer_heard && priority !== "distress" && priority !== "urgency";
