// The alarm tones in the browser (A4), for a bridge where the page is the only sounder.

/** @import { Alert } from "./types.js" */

import { byId, update } from "./dom.js";
import { sound } from "./settings.js";

/** One round of each signal: hertz for each quarter of a second, 0 for silence. */
const SIGNALS = {
  distress: [2200, 1300],
  urgency: [2200, 0],
  fault: [880, 0, 880, ...Array(37).fill(0)],
};
const VOLUME = 0.3;

const control = byId("sound");
/** @type {?AudioContext} */
let audio = null;
/** @type {?{signal: number[], source: AudioBufferSourceNode}} */
let playing = null;
/** @type {?number[]} */
let due = null;

const isOn = () => sound.get() === "on";

/**
 * @param {AudioContext} context
 * @param {number[]} signal
 */
function start(context, signal) {
  const rate = context.sampleRate;
  const buffer = context.createBuffer(1, Math.floor((signal.length * rate) / 4), rate);
  const samples = buffer.getChannelData(0);
  for (let i = 0; i < samples.length; i++) {
    samples[i] = VOLUME * Math.sin((2 * Math.PI * signal[Math.floor((4 * i) / rate)] * i) / rate);
  }
  const source = new AudioBufferSourceNode(context, { buffer, loop: true });
  source.connect(context.destination);
  source.start();
  return { signal, source };
}

function apply() {
  if (isOn()) audio ??= new AudioContext();
  // A browser keeps a page quiet until somebody has touched it, and the officer must know that.
  const blocked = isOn() && audio?.state !== "running";
  control.setAttribute("aria-pressed", String(isOn() && !blocked));
  control.classList.toggle("doubtful", blocked);
  update(control, blocked ? "Press for sound" : "Sound");
  const signal = isOn() ? due : null;
  if (signal === playing?.signal) return;
  playing?.source.stop();
  playing = audio && signal && start(audio, signal);
}

/**
 * @param {Alert[]} alerts The most pressing first.
 * @param {boolean} lost The daemon does not answer.
 */
export function soundFor(alerts, lost) {
  const kind = alerts.find(({ state }) => state === "unacknowledged")?.kind;
  if (kind === "distress") due = SIGNALS.distress;
  else if (kind === "urgency" || kind === "sar") due = SIGNALS.urgency;
  else due = kind || lost ? SIGNALS.fault : null;
  apply();
}

control.addEventListener("click", () => {
  sound.set(control.getAttribute("aria-pressed") === "true" ? "" : "on");
  apply();
  audio?.resume().then(apply);
});
