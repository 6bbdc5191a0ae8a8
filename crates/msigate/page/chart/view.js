// The part of a Mercator chart that is on show.

/** @import { LonLat } from "../types.js" */

/** @typedef {{west: number, east: number, south: number, north: number}} Bounds In degrees of the equator. */

/** Degrees. The projection has no pole, so what lies beyond is drawn here. */
const LIMIT_DEG = 85;
/** Pixels to a mile at the closest range. The coastline is too coarse for more. */
const MAX_PIXELS_PER_NM = 12;
const RADIAN = 180 / Math.PI;

/** @type {(value: number, least: number, most: number) => number} */
const clamped = (value, least, most) => Math.max(least, Math.min(most, value));

/** @param {number} lat Gives degrees of the equator up the chart. */
export const northing = (lat) => Math.asinh(Math.tan(clamped(lat, -LIMIT_DEG, LIMIT_DEG) / RADIAN)) * RADIAN;

/** @param {number} y */
export const latitude = (y) => Math.atan(Math.sinh(y / RADIAN)) * RADIAN;

/** A run of points, projected once. */
export class Trace {
  /** @param {LonLat[]} points */
  constructor(points) {
    this.x = Float64Array.from(points, ([lon]) => lon);
    this.y = Float64Array.from(points, ([, lat]) => northing(lat));
    /** @type {(values: Float64Array, pick: (a: number, b: number) => number) => number} */
    const extreme = (values, pick) => values.reduce((a, b) => pick(a, b), values[0]);
    this.west = extreme(this.x, Math.min);
    this.east = extreme(this.x, Math.max);
    this.south = extreme(this.y, Math.min);
    this.north = extreme(this.y, Math.max);
  }
}

export class View {
  /** The centre, in degrees of the equator. */
  x = 0;
  y = 20;
  /** Pixels to such a degree. */
  scale = 1;
  width = 1;
  height = 1;

  /** @param {number} x */
  left = (x) => (x - this.x) * this.scale + this.width / 2;

  /** @param {number} y */
  top = (y) => (this.y - y) * this.scale + this.height / 2;

  /** @returns {Bounds} */
  get bounds() {
    const [across, up] = [this.width / 2 / this.scale, this.height / 2 / this.scale];
    return { west: this.x - across, east: this.x + across, south: this.y - up, north: this.y + up };
  }

  get pixelsPerMile() {
    return this.scale / 60 / Math.cos(latitude(this.y) / RADIAN);
  }

  /**
   * The whole turns of the earth, in degrees, that bring something into view.
   * @param {Bounds} thing
   */
  shifts(thing) {
    const { west, east, south, north } = this.bounds;
    const shifts = [];
    if (thing.north >= south && thing.south <= north) {
      for (let turn = Math.ceil((west - thing.east) / 360); thing.west + turn * 360 <= east; turn++)
        shifts.push(turn * 360);
    }
    return shifts;
  }

  /**
   * @param {number} right Pixels that the chart is dragged.
   * @param {number} down
   */
  pan(right, down) {
    const edge = northing(LIMIT_DEG);
    this.x -= right / this.scale;
    this.y = clamped(this.y + down / this.scale, -edge, edge);
  }

  /**
   * Zooms, keeping the point at `left` and `top` where it is.
   * @param {number} factor
   */
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const [right, down] = [left - this.width / 2, top - this.height / 2];
    this.pan(-right, -down);
    this.scale = Math.max(this.width / 360, this.scale * Math.min(factor, MAX_PIXELS_PER_NM / this.pixelsPerMile));
    this.pan(right, down);
  }

  /**
   * Shows all of `things`, the short way round from the first, and at least `leastNm` across.
   * @param {Bounds[]} things
   * @param {number} leastNm
   */
  fit(things, leastNm) {
    if (things.length === 0) return;
    let { west, east, south, north } = things[0];
    for (const thing of things) {
      const shift = 360 * Math.round((west + east - thing.west - thing.east) / 720);
      [west, east] = [Math.min(west, thing.west + shift), Math.max(east, thing.east + shift)];
      [south, north] = [Math.min(south, thing.south), Math.max(north, thing.north)];
    }
    [this.x, this.y] = [(west + east) / 2, (south + north) / 2];
    const margin = 0.7;
    const [across, up] = [this.width / (east - west), this.height / (north - south)];
    const closest = (Math.min(this.width, this.height) / leastNm / this.pixelsPerMile) * this.scale;
    this.zoom(Math.min(margin * across, margin * up, closest) / this.scale);
  }
}
