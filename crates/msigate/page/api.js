// Asking the daemon, and changing it with the password where it wants one.

import { byId, input } from "./dom.js";

/** Milliseconds. The daemon answers `live` within a second, so this much silence is a loss. */
export const LIVE_PATIENCE_MS = 5000;
/** Milliseconds. A search of years of history on a memory card may take this long. */
const PATIENCE_MS = 30000;
const TROUBLE_SHOWN_MS = 10000;

const dialog = /** @type {HTMLDialogElement} */ (byId("unlock"));
let troubleTimer = 0;

/** The daemon lets only those read who have logged in. */
export class Locked extends Error {}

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
  const { ok, status, body } = await request(path, {}, patienceMs);
  if (!ok) throw status === 401 ? new Locked("the page is locked") : new Error(body?.error);
  return body;
}

/**
 * @param {string} method
 * @param {string} path
 * @param {unknown} [content]
 * @param {string} [password]
 */
function send(method, path, content, password) {
  const headers = new Headers({ "Content-Type": "application/json" });
  // A header takes bytes, one to a character.
  if (password) headers.set("Authorization", `Bearer ${String.fromCharCode(...new TextEncoder().encode(password))}`);
  return request(path, { method, headers, body: JSON.stringify(content) }, PATIENCE_MS);
}

/**
 * Makes a change, and first logs in if the daemon wants that.
 * @param {string} method
 * @param {string} path
 * @param {unknown} [content]
 */
export async function change(method, path, content) {
  let answer = await send(method, path, content);
  if (answer.status === 401) {
    const password = await logIn();
    answer = await send(method, path, content);
    // A browser that refuses cookies must still be able to acknowledge.
    if (answer.status === 401) answer = await send(method, path, content, password);
  }
  if (!answer.ok) throw new Error(answer.body?.error);
}

/** Asks for the password for as long as the daemon refuses it, and returns it. The daemon then sets a cookie. */
async function logIn() {
  for (let refusal = ""; ; ) {
    const password = await askPassword(refusal);
    const { ok, body } = await send("POST", "login", { password });
    if (ok) return password;
    refusal = body?.error;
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
