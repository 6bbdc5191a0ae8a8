// The base of the chart: land, graticule and scale.

/** @import { LonLat } from "../types.js" */
/** @import { View } from "./view.js" */

import { angle } from "../words.js";
import { Trace, latitude, northing } from "./view.js";

const GRATICULE_DEG = [1 / 6, 0.5, 1, 2, 5, 10, 20, 30, 60];
const SCALE_NM = [5, 10, 20, 50, 100, 200, 500, 1000, 2000];
/** The least pixels between lines of the graticule, and along the scale bar. */
const [GRATICULE_PX, SCALE_PX] = [90, 60];

/** @type {Trace[]} */
let coastline = [];

/** Reads coastline.bin, whose format tools/coastline.js describes. */
export async function loadCoastline() {
  const response = await fetch("coastline.bin");
  if (!response.ok) throw new Error(response.statusText);
  const bytes = new Uint8Array(await response.arrayBuffer());
  let place = 0;
  const next = () => {
    let zigzag = 0;
    for (let shift = 0; ; shift += 7) {
      zigzag |= (bytes[place] & 127) << shift;
      if (!(bytes[place++] & 128)) return (zigzag >> 1) ^ -(zigzag & 1);
    }
  };
  coastline = [];
  while (place < bytes.length) {
    let [x, y] = [0, 0];
    /** @returns {LonLat} */
    const point = () => [(x += next()) / 100, (y += next()) / 100];
    coastline.push(new Trace(Array.from({ length: next() }, point)));
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 */
function traceLand(pen, view) {
  pen.beginPath();
  for (const ring of coastline) {
    for (const shift of view.shifts(ring)) {
      let [lastX, lastY] = [view.left(ring.x[0] + shift), view.top(ring.y[0])];
      pen.moveTo(lastX, lastY);
      for (let i = 1; i < ring.x.length; i++) {
        const [x, y] = [view.left(ring.x[i] + shift), view.top(ring.y[i])];
        // Detail is dropped below a pixel, and ever more of it with the distance off the chart.
        const off = Math.max(0, -x, x - view.width, -y, y - view.height);
        if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1 + off / 4) continue;
        pen.lineTo(x, y);
        [lastX, lastY] = [x, y];
      }
      pen.closePath();
    }
  }
}

/** @type {(degrees: number, sides: "NS" | "EW") => string} */
const label = (degrees, sides) => angle(degrees, sides, 0).replace(/^(0+°|180°).$/, "$1");

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 */
function drawGraticule(pen, view) {
  const { west, east, south, north } = view.bounds;
  /** @type {(from: number, to: number, pixelsPerDegree: number) => number[]} */
  const lines = (from, to, pixelsPerDegree) => {
    const step = GRATICULE_DEG.find((step) => step * pixelsPerDegree >= GRATICULE_PX) ?? 60;
    const first = Math.ceil(from / step);
    return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
  };
  pen.beginPath();
  for (const lon of lines(west, east, view.scale)) {
    const x = Math.round(view.left(lon)) + 0.5;
    pen.moveTo(x, 0);
    pen.lineTo(x, view.height);
    pen.fillText(label(lon - 360 * Math.round(lon / 360), "EW"), x + 4, 14);
  }
  for (const lat of lines(Math.max(-85, latitude(south)), Math.min(85, latitude(north)), view.pixelsPerMile * 60)) {
    const y = Math.round(view.top(northing(lat))) + 0.5;
    pen.moveTo(0, y);
    pen.lineTo(view.width, y);
    if (y > 32 && y < view.height - 40) pen.fillText(label(lat, "NS"), 5, y - 4);
  }
  pen.stroke();
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {View} view
 */
export function drawBase(canvas, view) {
  const pen = canvas.getContext("2d");
  if (!pen) return;
  [canvas.width, canvas.height] = [view.width * devicePixelRatio, view.height * devicePixelRatio];
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  /** @param {string} name */
  const colour = (name) => style.getPropertyValue(`--${name}`);

  traceLand(pen, view);
  [pen.fillStyle, pen.strokeStyle, pen.lineJoin] = [colour("land"), colour("coast"), "round"];
  pen.fill("evenodd");
  pen.stroke();

  [pen.fillStyle, pen.strokeStyle, pen.font] = [colour("dim"), colour("graticule"), `11px ${style.fontFamily}`];
  drawGraticule(pen, view);

  const nm = SCALE_NM.find((nm) => nm * view.pixelsPerMile >= SCALE_PX) ?? 5000;
  pen.fillStyle = colour("ink");
  pen.fillRect(10, view.height - 12, nm * view.pixelsPerMile, 3);
  pen.fillText(`${nm} NM`, 10, view.height - 17);
}
