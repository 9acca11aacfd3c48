// Requests to the public API. Paths are given without "/v1".
import { h } from "./dom.js";

const UNREACHABLE = "The server cannot be reached. Check the connection and try again.";

/** @type {string | null} */
let token = null;

/** @param {string | null} value to send with every later request */
export function useToken(value) {
  token = value;
}

/** A reply with an error status. Its message is the problem document's `detail`. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} body
   */
  constructor(status, body) {
    super(detailOf(body) ?? `The server answered with status ${status}.`);
    this.status = status;
  }
}

/**
 * @param {string} body
 * @returns {string | undefined}
 */
function detailOf(body) {
  try {
    return JSON.parse(body).detail;
  } catch {
    return undefined; // a proxy's own error page, most likely
  }
}

/**
 * @param {string} route
 * @param {RequestInit} options
 * @param {string | null} bearer
 */
async function send(route, options, bearer = token) {
  const headers = new Headers(bearer ? { Authorization: `Bearer ${bearer}` } : {});
  const response = await fetch(`v1${route}`, { ...options, headers }).catch((cause) => {
    throw options.signal?.aborted ? cause : new Error(UNREACHABLE, { cause });
  });
  if (!response.ok) throw new Refusal(response.status, await response.text());
  return response;
}

/**
 * @param {"GET" | "POST" | "PATCH" | "DELETE"} method
 * @param {string} route
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function call(method, route, body, signal) {
  const response = await send(route, { method, body: JSON.stringify(body), signal });
  return response.status === 204 ? null : response.json();
}

/**
 * @param {string} route
 * @param {AbortSignal} [signal]
 */
export function get(route, signal) {
  return call("GET", route, undefined, signal);
}

/**
 * @param {string | null} bearer
 * @returns {Promise<Api.Me>}
 */
export async function ownerOf(bearer) {
  return (await send("/me", {}, bearer)).json();
}

/**
 * Saves a reply as a file. A plain link could not carry the token.
 * @param {string} route
 * @param {string} name for a reply that suggests none
 */
export async function download(route, name) {
  const response = await send(route, {});
  const suggested = /filename="([^"]+)"/.exec(response.headers.get("Content-Disposition") ?? "");
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: suggested?.[1] ?? name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Posts a file, through XMLHttpRequest because fetch reports no progress.
 * @param {string} route
 * @param {File} file
 * @param {(fraction: number) => void} onProgress
 * @returns {Promise<any>}
 */
export function upload(route, file, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `v1${route}`);
    if (token) request.setRequestHeader("Authorization", `Bearer ${token}`);
    // A browser resends by itself when a kept connection dies, which must not count twice.
    request.setRequestHeader(
      "Idempotency-Key",
      crypto.getRandomValues(new Uint32Array(4)).join("-"),
    );
    request.upload.onprogress = (event) => onProgress(event.loaded / (event.total || 1));
    request.onerror = () => reject(new Error(UNREACHABLE));
    request.onload = () => {
      if (request.status < 300) resolve(new Response(request.responseText).json());
      else reject(new Refusal(request.status, request.responseText));
    };
    request.send(file);
  });
}
