// Asking the daemon, and changing it with the password where it wants one.

import { byId, input } from "./dom.js";
import { password } from "./settings.js";

/** Milliseconds. The daemon answers `live` within a second, so this much silence is a loss. */
export const LIVE_PATIENCE_MS = 5000;
/** Milliseconds. A search of years of history on a memory card may take this long. */
const PATIENCE_MS = 30000;
const TROUBLE_SHOWN_MS = 10000;

const dialog = /** @type {HTMLDialogElement} */ (byId("unlock"));
let troubleTimer = 0;

/** @param {unknown} error */
export const cause = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {string} path
 * @param {RequestInit} options
 * @param {number} patienceMs
 */
async function request(path, options, patienceMs) {
  try {
    const response = await fetch(`api/${path}`, { ...options, signal: AbortSignal.timeout(patienceMs) });
    const text = await response.text();
    return { ok: response.ok, status: response.status, body: text ? JSON.parse(text) : null };
  } catch {
    throw new Error("the gateway does not answer");
  }
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export async function get(path, patienceMs = PATIENCE_MS) {
  const { ok, body } = await request(path, {}, patienceMs);
  if (!ok) throw new Error(body?.error);
  return body;
}

/**
 * Makes a change, asking for the password for as long as the daemon refuses it.
 * @param {string} method
 * @param {string} path
 * @param {unknown} [content]
 */
export async function change(method, path, content) {
  for (;;) {
    const given = password.get();
    const headers = new Headers({ "Content-Type": "application/json" });
    // A header takes bytes, one to a character.
    if (given) headers.set("Authorization", `Bearer ${String.fromCharCode(...new TextEncoder().encode(given))}`);
    const { ok, status, body } = await request(path, { method, headers, body: JSON.stringify(content) }, PATIENCE_MS);
    if (ok) return;
    if (status !== 401 && status !== 429) throw new Error(body?.error);
    password.set("");
    password.set(await askPassword(given ? body.error : ""));
  }
}

/**
 * @param {string} refusal Why the last one was not taken.
 * @returns {Promise<string>}
 */
async function askPassword(refusal) {
  byId("unlock-error").textContent = refusal;
  if (!dialog.open) {
    input("password").value = dialog.returnValue = "";
    dialog.showModal();
  }
  await new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
  if (!dialog.returnValue) throw new Error("no password was given");
  return input("password").value.trim();
}

/**
 * Makes a change, and tells the officer if it was not made. Returns whether it was.
 * @param {string} failure
 * @param {string} method
 * @param {string} path
 */
export async function attempt(failure, method, path) {
  const trouble = byId("trouble");
  try {
    await change(method, path);
    trouble.hidden = true;
    return true;
  } catch (error) {
    trouble.textContent = `${failure}: ${cause(error)}.`;
    trouble.hidden = false;
    clearTimeout(troubleTimer);
    troubleTimer = window.setTimeout(() => (trouble.hidden = true), TROUBLE_SHOWN_MS);
    return false;
  }
}

/** @type {(ms: number) => Promise<void>} */
export const pause = (ms) => new Promise((done) => setTimeout(done, ms));

/**
 * Wraps `job` so that one runs at a time, and any calls made meanwhile cause one more run.
 * So a flood of messages costs no flood of requests, and no old answer overtakes a new one.
 * @param {() => Promise<void>} job
 */
export function oneAtATime(job) {
  let [running, wanted] = [false, false];
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await job();
      }
    } finally {
      running = false;
    }
  };
}
