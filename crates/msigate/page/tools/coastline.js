// Makes the chart's coastline.bin from Natural Earth's land at 1:10 million, which is in the
// public domain, as the npm package world-atlas has it in TopoJSON:
//
//     node coastline.js < land-10m.json > coastline.bin
//
// The file is a run of rings. A ring is its number of points, then for each point the steps east
// and north from the one before (from 0, 0 for the first), in hundredths of a degree. Each number
// is zigzag-coded LEB128. A ring that crosses 180° runs on past it. Land is inside an odd number
// of rings.

import { readFileSync } from "node:fs";
import process from "node:process";

/** @typedef {[number, number]} Point */
/**
 * @typedef {object} Topology
 * @property {{scale: Point, translate: Point}} transform
 * @property {Point[][]} arcs
 * @property {{land: {geometries: {arcs: number[][][]}[]}}} objects
 */

const UNITS_PER_DEGREE = 100;
/** Units, about 0.8 NM: two pixels at the chart's closest range. */
const TOLERANCE = 1.3;
const TURN = 360 * UNITS_PER_DEGREE;

/**
 * @param {Topology} topology
 * @param {number} index An arc's number, or its complement to walk it backwards.
 * @returns {Point[]}
 */
function arc({ arcs, transform: { scale, translate } }, index) {
  let [x, y] = [0, 0];
  const points = arcs[index < 0 ? ~index : index].map(([dx, dy]) => {
    [x, y] = [x + dx, y + dy];
    return /** @type {Point} */ ([
      (x * scale[0] + translate[0]) * UNITS_PER_DEGREE,
      (y * scale[1] + translate[1]) * UNITS_PER_DEGREE,
    ]);
  });
  return index < 0 ? points.reverse() : points;
}

/**
 * Takes out the jumps at 180°, and closes Antarctica through the pole.
 * @param {Point[]} ring
 * @returns {Point[]}
 */
function unwrapped(ring) {
  let last = ring[0][0];
  const points = ring.map(([x, y]) => {
    last = x + TURN * Math.round((last - x) / TURN);
    return /** @type {Point} */ ([last, y]);
  });
  if (Math.abs(last - ring[0][0]) > TURN / 2) {
    points.push([last, -TURN / 4], [ring[0][0], -TURN / 4], ring[0]);
  }
  return points;
}

/**
 * Douglas and Peucker's simplification. The last point is left out.
 * @param {Point[]} points
 * @param {number} tolerance
 * @returns {Point[]}
 */
function simplified(points, tolerance) {
  const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
  const [dx, dy] = [x1 - x0, y1 - y0];
  let [farthest, distance] = [0, tolerance];
  points.forEach(([x, y], index) => {
    const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1);
    const t = Math.max(0, Math.min(1, along));
    const off = Math.hypot(x - x0 - t * dx, y - y0 - t * dy);
    if (off > distance) [farthest, distance] = [index, off];
  });
  if (farthest === 0) return [points[0]];
  const halves = [points.slice(0, farthest + 1), points.slice(farthest)];
  return halves.flatMap((half) => simplified(half, tolerance));
}

/** @type {number[]} */
const bytes = [];

/** @param {number} value */
function write(value) {
  let rest = (value << 1) ^ (value >> 31);
  for (; rest > 127; rest >>= 7) bytes.push((rest & 127) | 128);
  bytes.push(rest);
}

/** @type {Topology} */
const topology = JSON.parse(readFileSync(0, "utf8"));
for (const arcs of topology.objects.land.geometries.flatMap((land) => land.arcs.flat())) {
  const whole = unwrapped(arcs.flatMap((index) => arc(topology, index)));
  // A small island is a landmark: it keeps more of its shape rather than vanish.
  const ring = [TOLERANCE, TOLERANCE / 4]
    .map((tolerance) => simplified(whole, tolerance))
    .find((points) => points.length > 2);
  if (!ring) continue;
  write(ring.length);
  let [x, y] = [0, 0];
  for (const point of ring) {
    const [east, north] = point.map(Math.round);
    write(east - x);
    write(north - y);
    [x, y] = [east, north];
  }
}
process.stdout.write(Uint8Array.from(bytes));
