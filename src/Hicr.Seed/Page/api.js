// Calls the pool's API, with a token that lasts as long as the browser's tab.
const TOKEN_KEY = "hicr-token";
const PATIENCE_MILLISECONDS = 30_000;

/** An answer with which the pool turns a request down. Its message is meant for the user. */
export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function hasToken() {
  return sessionStorage.getItem(TOKEN_KEY) !== null;
}

export function keepToken(token) {
  // A pasted token may bring spaces or invisible characters, which a header cannot hold.
  sessionStorage.setItem(TOKEN_KEY, token.replace(/[^!-~]/g, ""));
}

export function forgetToken() {
  sessionStorage.removeItem(TOKEN_KEY);
}

async function request(route, options) {
  const headers = {};
  if (hasToken()) headers.Authorization = `Bearer ${sessionStorage.getItem(TOKEN_KEY)}`;
  if (options.body) headers["Content-Type"] = "application/json";

  const response = await fetch(`api/v1/${route}`, { ...options, headers });
  if (response.ok) return response;

  // A proxy's answer is not JSON.
  const body = await response.json().catch(() => ({}));
  throw new Refusal(response.status, body.error ?? `The pool answers with status ${response.status}.`);
}

export async function send(method, route, body) {
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
  const response = await request(route, { method, body: JSON.stringify(body), signal });
  const text = await response.text();
  return text ? JSON.parse(text) : null;
}

export function get(route) {
  return send("GET", route);
}

/** A job's file. There is no time limit, because the pool may have to build it first. */
export async function getFile(job, file) {
  const response = await request(`jobs/${job}/${file}`, {});
  return response.blob();
}
