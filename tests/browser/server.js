// A real tourneyd on loopback with a scratch database, and requests to it from outside the browser.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

export const ORGANISER = "organiser-token-for-browser-tests";

async function addressOf(child) {
  for await (const line of createInterface(child.stdout)) {
    const address = /listening on (\S+)/.exec(line);
    if (address) return address[1];
  }
  throw new Error("tourneyd ended before it listened");
}

export async function startServer() {
  const folder = await mkdtemp(join(tmpdir(), "tourney-browser-"));
  const child = spawn(
    join(process.env.BUILD ?? "build", "bin", "tourneyd"),
    ["--port", "0", "--db", join(folder, "tourney.db")],
    {
      env: { ...process.env, TOURNEY_ADMIN_TOKEN: ORGANISER },
      stdio: ["ignore", "pipe", "ignore"],
    },
  );
  const exited = once(child, "exit");
  const url = await addressOf(child);

  // A string is sent as it is, and anything else as JSON.
  async function call(method, route, body, token = ORGANISER) {
    const response = await fetch(`${url}/v1${route}`, {
      method,
      headers: { Authorization: `Bearer ${token}` },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    const text = await response.text();
    assert(response.ok, `${method} ${route}: ${text}`);
    return response.headers.get("Content-Type").includes("json") ? JSON.parse(text) : text;
  }

  return {
    url,
    call,
    team: (name) => call("POST", "/teams", { name }),
    submit: (id, team, entry) => call("POST", `/competitions/${id}/submissions`, entry, team.token),
    async competition(id, rules = {}, instances = { n_nodes: 20, seed: 1 }) {
      await call("POST", "/competitions", { id, problem: "opswtw", mode: "tour", ...rules });
      await call("POST", `/competitions/${id}/generate`, instances);
    },
    async stop() {
      child.kill();
      await exited;
      await rm(folder, { recursive: true });
    },
  };
}
