// GeoJSON and EGC addresses, drawn as SVG.

/** @import { Address, Geometry, LonLat } from "../types.js" */
/** @import { View } from "./view.js" */

import { svg } from "../dom.js";
import { Trace } from "./view.js";

/** Pixels. A line or an area smaller than this gets a mark too, or it would be overlooked. */
const SMALLEST_PX = 10;

export class Figure {
  /** @type {Trace[]} */
  points = [];
  /** @type {Trace[]} */
  lines = [];
  /** @type {Trace[][]} The rings of each. */
  areas = [];

  /** @param {?Geometry} geometry */
  constructor(geometry) {
    if (geometry) this.#add(geometry);
  }

  /** @param {Geometry} geometry */
  #add(geometry) {
    /** @param {LonLat[][]} runs */
    const traces = (runs) => runs.map((run) => new Trace(run));
    if (geometry.type === "GeometryCollection") geometry.geometries.forEach((part) => this.#add(part));
    else if (geometry.type === "Point") this.points.push(new Trace([geometry.coordinates]));
    else if (geometry.type === "MultiPoint") this.points.push(...traces(geometry.coordinates.map((point) => [point])));
    else if (geometry.type === "LineString") this.lines.push(new Trace(geometry.coordinates));
    else if (geometry.type === "MultiLineString") this.lines.push(...traces(geometry.coordinates));
    else if (geometry.type === "Polygon") this.areas.push(traces(geometry.coordinates));
    else if (geometry.type === "MultiPolygon") this.areas.push(...geometry.coordinates.map(traces));
  }

  get traces() {
    return [...this.points, ...this.lines, ...this.areas.flat()];
  }

  /** The width of its widest part, in degrees. */
  get size() {
    return this.traces.reduce((widest, { west, east }) => Math.max(widest, east - west), 0);
  }

  /**
   * The elements for what is in view. `mark` draws a point, from a move to its centre.
   * @param {View} view
   * @param {string} mark
   */
  draw(view, mark) {
    /** @type {(x: number, y: number) => string} */
    const at = (x, y) => `${view.left(x).toFixed(1)} ${view.top(y).toFixed(1)}`;
    /** @type {(trace: Trace, end?: string) => string} */
    const path = (trace, end = "") =>
      view
        .shifts(trace)
        .map((shift) => `M${Array.from(trace.x, (x, i) => at(x + shift, trace.y[i])).join("L")}${end}`)
        .join("");
    const marks = this.traces
      .filter(({ west, east, south, north }) => Math.max(east - west, north - south) * view.scale < SMALLEST_PX)
      .flatMap((t) =>
        view.shifts(t).map((shift) => `M${at((t.west + t.east) / 2 + shift, (t.south + t.north) / 2)}${mark}`),
      );
    const lines = this.lines.map((line) => path(line)).join("");
    const parts = [
      ...this.areas.map((rings) => ["area", rings.map((ring) => path(ring, "Z")).join("")]),
      ["reach", lines + marks.join("")],
      ["line", lines],
      ["mark", marks.join("")],
    ];
    return parts.filter(([, d]) => d).map(([kind, d]) => svg("path", { class: kind, d }));
  }
}

/**
 * The limit of a circle or a rectangle that a message is addressed to.
 * @param {Address | undefined} address
 * @returns {?Geometry}
 */
export function limitOf(address) {
  if (address?.kind === "rectangle") {
    const { lon: west, lat: south } = address;
    const [east, north] = [west + Math.min(360, address.east_deg), south + address.north_deg];
    return {
      type: "LineString",
      coordinates: [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
      ],
    };
  }
  if (address?.kind !== "circle") return null;
  const { PI, asin, atan2, cos, sin } = Math;
  const [lat, arc] = [(address.lat * PI) / 180, (address.radius_nm * PI) / 180 / 60];
  // From the side of the nearer pole, where a circle that holds it is open.
  const coordinates = Array.from({ length: 121 }, (_, step) => {
    const course = (lat < 0 ? PI : 0) + 1e-6 + (step / 120) * (2 * PI - 2e-6);
    const north = asin(sin(lat) * cos(arc) + cos(lat) * sin(arc) * cos(course));
    const east = atan2(sin(course) * sin(arc), cos(lat) * cos(arc) - sin(lat) * sin(arc) * cos(course));
    return /** @type {LonLat} */ ([address.lon + (east * 180) / PI, (north * 180) / PI]);
  });
  return { type: "LineString", coordinates };
}
