// What the benchmarks on deploy/local-cluster share. It takes that script's usual ports.
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

export const SITE = "http://127.0.0.1:5080";

const run = promisify(execFile);
const script = path.join(import.meta.dirname, "../../deploy/local-cluster");

export const note = (message) => console.error(`${new Date().toISOString().slice(11, 19)} ${message}`);

export async function until(find) {
  for (;;) {
    const found = await find();
    if (found) {
      return found;
    }
    await sleep(500);
  }
}

export function syntheticReadings(meters, days, first = 0) {
  let state = 1 + first;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const times = Array.from({ length: days * 48 }, (_, i) => new Date(Date.UTC(2024, 0, 1) + i * 1800_000).toISOString());
  const kwh = (meter, i) => (0.1 + Math.exp(-(((i % 48) - 14 - (meter % 4) * 8) ** 2) / 18)) * (0.5 + random());
  const rows = Array.from({ length: meters }, (_, meter) => times.map((time, i) => `synthetic-${first + meter},${time},${kwh(meter, i).toFixed(3)}\n`).join(""));
  return `meter_id,timestamp,kwh\n${rows.join("")}`;
}

class Tenant {
  constructor(key) {
    this.key = key;
  }

  // With a body it is a POST.
  async call(route, body) {
    const isJson = body && !(body instanceof FormData);
    const answer = await fetch(`${SITE}/api/v1${route}`, {
      method: body ? "POST" : "GET",
      headers: { authorization: `Bearer ${this.key}`, ...(isJson && { "content-type": "application/json" }) },
      body: isJson ? JSON.stringify(body) : body,
    });
    const text = await answer.text();
    if (!answer.ok) {
      throw new Error(`${route}: ${answer.status} ${text}`);
    }
    return answer.headers.get("content-type")?.includes("json") ? JSON.parse(text) : text;
  }

  finish(route) {
    return until(async () => {
      const answer = await this.call(route);
      if (["failed", "cancelled"].includes(answer.state)) {
        throw new Error(`${route}: ${JSON.stringify(answer)}`);
      }
      return !["queued", "running", "training"].includes(answer.state) && answer;
    });
  }

  upload(readings) {
    const form = new FormData();
    form.set("file", new Blob([readings]), "readings.csv");
    return this.call(`/portfolios/${this.portfolio}/uploads`, form);
  }

  async startRun(horizon, entries) {
    return `/runs/${(await this.call(`/portfolios/${this.portfolio}/runs`, { horizon, entries })).id}`;
  }
}

export async function withCluster(settings, use) {
  const program = process.argv[2];
  if (!program) {
    console.error("Give the loadforecast executable.");
    process.exit(2);
  }
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "loadforecast-cluster-"));
  const env = { ...process.env, ...settings, CLUSTER_HOME: home, CLUSTER_PROGRAM: program };
  const cluster = {
    do: (command) => run(script, command.split(" "), { env }),
    async newTenant(name, readings) {
      const tenant = new Tenant(JSON.parse((await run(program, ["admin", "create-tenant", name, "--home", home])).stdout).apiKey);
      tenant.portfolio = (await tenant.call("/portfolios", { name: "Synthetic homes", timeZone: "UTC" })).id;
      tenant.job = (await tenant.finish(`/jobs/${(await tenant.upload(readings)).jobId}`)).id;
      return tenant;
    },
    async query(sql) {
      const url = `postgresql://loadforecast:${fs.readFileSync(path.join(home, "password"))}@127.0.0.1:5433/loadforecast`;
      return (await run("psql", ["--tuples-only", "--no-align", "--command", sql, url])).stdout.trim();
    },
    logs: () => fs.readdirSync(home).filter((name) => /^(portal|worker).*log$/.test(name)).map((name) => fs.readFileSync(path.join(home, name))).join(""),
  };
  try {
    await use(cluster);
  } finally {
    await cluster.do("down");
    fs.rmSync(home, { recursive: true });
  }
}
