// Times each page of the portal on a large synthetic portfolio: with the worker idle, and then while a model trains.
//
//   npm ci --prefix tests/benchmarks
//   node tests/benchmarks/pages.mjs DIR/loadforecast [--meters 10000] [--days 365] [--repeats 5] [--work DIR]
//
// A time runs from following a link until the page's data is there and all its charts are painted. "Reload" is the same
// from a reload of the browser's tab, which also starts a new circuit. --work keeps the data and the database for next time.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import readline from "node:readline";
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { createGzip } from "node:zlib";
import { chromium } from "playwright-core";

const TARGET_MS = 1000;
const HALF_HOUR_MS = 30 * 60 * 1000;
const ANALYST = "analyst@northwind.example";

const text = (fallback) => ({ type: "string", default: fallback });
const { values: options, positionals: [executable] } = parseArgs({
  allowPositionals: true,
  options: { meters: text("10000"), days: text("365"), repeats: text("5"), work: text("") },
});
const [meters, days, repeats] = [options.meters, options.days, options.repeats].map(Number);
if (!executable || ![meters, days, repeats].every((number) => Number.isInteger(number) && number > 0) || days < 21) {
  console.error("Give the loadforecast executable. --meters and --repeats are whole numbers, and --days is at least 21.");
  process.exit(2);
}

const meterId = (meter) => `synthetic-${String(meter).padStart(6, "0")}`;
const note = (message) => console.error(`${new Date().toISOString().slice(11, 19)} ${message}`);

async function writeData(folder) {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const times = Array.from({ length: days * 48 }, (_, i) => new Date(Date.UTC(2023, 0, 1) + i * HALF_HOUR_MS).toISOString().replace(".000", ""));
  const celsius = times.map((_, i) => 11 - 7 * Math.cos((i / 48 / 365) * 2 * Math.PI) - 3 * Math.cos((i / 48) * 2 * Math.PI));

  function* readings() {
    yield "meter_id,timestamp,kwh\n";
    for (let meter = 0; meter < meters; meter++) {
      const [id, size, peak, gap] = [meterId(meter), 0.1 + random() * 0.5, 14 + (meter % 4) * 8, Math.floor(random() * times.length * 5)];
      const kwh = (i) => size * (0.3 + Math.exp(-(((i % 48) - peak) ** 2) / 18) + Math.max(0, 14 - celsius[i]) / 20) * (0.5 + random());
      yield times.map((time, i) => (i >= gap && i < gap + 30 ? "" : `${id},${time},${kwh(i).toFixed(3)}\n`)).join("");
    }
  }

  const write = (name, lines) => fs.writeFileSync(path.join(folder, name), lines.join("\n"));
  fs.mkdirSync(folder, { recursive: true });
  await pipeline(readings, createGzip({ level: 1 }), fs.createWriteStream(path.join(folder, "readings.csv.gz")));
  write("weather.csv", ["timestamp,temperature_c", ...times.map((time, i) => `${time},${celsius[i].toFixed(1)}`)]);
  write("meters.csv", ["meter_id,tariff", ...Array.from({ length: meters }, (_, meter) => `${meterId(meter)},${meter % 3 ? "flat" : "peak"}`)]);
}

async function addressAndPassword(demo) {
  let url;
  for await (const line of readline.createInterface(demo.stdout)) {
    const words = line.trim().split(/\s+/);
    url = line.startsWith("LoadForecast is running at") ? words.at(-1) : url;
    if (words[0] === ANALYST) {
      demo.stdout.resume();
      return [url, words[1]];
    }
  }
  throw new Error("The demo did not start.");
}

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

// The demo starts a run of its own once the data is in. It is far too large to wait for.
async function cancelRuns(page) {
  await page.goto("/");
  await page.getByText("Running now").waitFor();
  for (const run of await page.locator("[aria-label='Running now'] a[href^='runs/']").evaluateAll((links) => links.map((link) => link.href))) {
    await page.goto(run);
    await page.locator("h1").waitFor();
    await page.getByRole("button", { name: "Cancel run" }).evaluateAll((buttons) => buttons[0]?.click());
    await page.getByRole("button", { name: "Cancel run" }).waitFor({ state: "detached" });
  }
}

async function startRun(page, portfolio, model) {
  await page.goto(`${portfolio}/runs/new`);
  await press(page, "Remove Automatic blend");
  await page.getByLabel("Model to add").selectOption(model);
  await press(page, "Add model");
  if (model !== "last-week") {
    await press(page, "Remove 7-day average");
  }
  await press(page, "Start run");
  await page.waitForURL(/runs\/[0-9a-f-]{36}/);
  return page.url();
}

// Returns each page's name, its address, and a selector that matches once its data is there.
async function prepare(page) {
  note("Waiting for the import and the demo's first run");
  await page.locator("a[href^='runs/']").first().waitFor();
  const portfolio = await page.locator(".tile").evaluate((link) => link.href);
  await cancelRuns(page);

  note("Waiting for the summary");
  await page.goto(portfolio);
  await page.locator(".stats").waitFor();
  await page.locator(".working").waitFor({ state: "detached" });

  note("Finding k-means groups");
  await page.goto(`${portfolio}/groupings`);
  await press(page, "Preview groups");
  await page.getByText("Load shapes").waitFor();
  const grouping = page.url();

  note("Running two simple models, for a report");
  const report = await startRun(page, portfolio, "last-week");
  await page.locator(".page-heading .succeeded").waitFor();
  const tabs = await page.locator("nav[aria-label=Report] a").evaluateAll((links) => links.map((link) => [link.textContent, link.href]));

  note("Promoting one, for a forecast");
  await page.goto(`${portfolio}/models`);
  await page.getByRole("button", { name: "Promote version" }).first().click();
  await press(page, "Refit and promote");
  await page.getByText("See its forecast").click();
  await page.locator(".stats").waitFor();
  await page.locator(".working").waitFor({ state: "detached" });
  return {
    portfolio,
    pages: [
      ["Home", "/", ".tile"],
      ["Overview", portfolio, ".heat-map"],
      ["Overview, by interval", `${portfolio}?view=intervals`, ".heat-map"],
      ["Meters", `${portfolio}/meters`, "[aria-label=Meters] td"],
      ["Meters, searched and sorted", `${portfolio}/meters?search=flat&sort=peak&order=desc`, "[aria-label=Meters] td"],
      ["Meter", `${portfolio}/meter?id=${meterId(meters - 1)}`, ".calendar"],
      ["Groupings", `${portfolio}/groupings`, ".choices"],
      ["Grouping", grouping, ".spark"],
      ["Runs", `${portfolio}/runs`, "[aria-label=Runs] td"],
      ["Models", `${portfolio}/models?versions=1-2-3`, ".comparison td"],
      ["Forecast", `${portfolio}/forecast`, ".chart"],
      ["Forecast of a meter", `${portfolio}/forecast?meter=${meterId(meters - 1)}`, ".chart"],
      ["Outlook", `${portfolio}/outlook`, "[aria-label='New outlook']"],
      ["Monitoring", `${portfolio}/monitoring`, "[aria-label=Settings]"],
      ["Data", `${portfolio}/data`, "[aria-label=Uploads] td"],
      ["New run", `${portfolio}/runs/new`, ".estimate"],
      ["Report", report, ".chart"],
      ...tabs.slice(1).map(([name, url]) => [`Report, ${name.toLowerCase()}`, url, ".report-bar ~ * :is(.chart, td, li, p)"]),
    ],
  };
}

// This runs in the browser. Without an address, it times the load of the tab.
async function timeInBrowser([url, ready]) {
  const frame = () => new Promise(globalThis.requestAnimationFrame);
  const start = url ? performance.now() : 0;
  if (url) {
    globalThis.Blazor.navigateTo(url);
  }
  const isDrawn = (chart) => chart.querySelector(".apexcharts-graphical, canvas");
  while (!document.querySelector(ready) || ![...document.querySelectorAll(".chart")].every(isDrawn)) {
    await frame();
  }
  await frame();
  return performance.now() - start;
}

async function measure(page, [, url, ready]) {
  const times = [];
  for (let i = 0; i < repeats; i++) {
    await page.evaluate(timeInBrowser, ["/portfolios/new", "#time-zones"]);
    times.push(await page.evaluate(timeInBrowser, [url, ready]));
  }
  await page.reload({ waitUntil: "commit" });
  const reload = await page.evaluate(timeInBrowser, [null, ready]);
  times.sort((a, b) => a - b);
  return { median: times[Math.floor(repeats / 2)], slowest: times.at(-1), reload };
}

async function benchmark(page) {
  const { portfolio, pages } = await prepare(page);
  note("Timing with the worker idle");
  const idle = [];
  for (const each of pages) {
    idle.push(await measure(page, each));
  }

  note("Starting a network for each meter");
  const run = await startRun(page, portfolio, "lstm");
  const isTraining = page.locator(".progress-line", { hasText: "Training" });
  await isTraining.waitFor();
  const busy = [];
  pages.push(["Run in progress", run, ".progress-line"]);
  for (const each of pages) {
    busy.push(await measure(page, each));
  }
  if (!(await isTraining.isVisible())) {
    throw new Error("Training ended before all pages were timed. Use more meters or days, or fewer repeats.");
  }
  await cancelRuns(page);

  const cells = (times) => (times ? Object.values(times).map(Math.round) : ["", "", ""]).join(" | ");
  console.log(`${meters} meters, ${days} days of half hours, ${os.availableParallelism()} cores. Milliseconds, over ${repeats} visits.\n`);
  console.log("| Page | Idle, median | Slowest | Reload | Training, median | Slowest | Reload |\n|---|--:|--:|--:|--:|--:|--:|");
  pages.forEach(([name], i) => console.log(`| ${name} | ${cells(idle[i])} | ${cells(busy[i])} |`));
  const slow = pages.filter((_, i) => Math.max(idle[i]?.median ?? 0, busy[i].median) > TARGET_MS).map(([name]) => name);
  console.log(slow.length ? `\nOver ${TARGET_MS} ms at the median: ${slow.join("; ")}.` : `\nEvery median is within ${TARGET_MS} ms.`);
  process.exitCode = slow.length ? 1 : 0;
}

const root = options.work || fs.mkdtempSync(path.join(os.tmpdir(), "loadforecast-pages-"));
const [data, home] = ["synthetic", "home"].map((name) => path.join(root, `${meters}x${days}`, name));
if (!fs.existsSync(path.join(data, "meters.csv"))) {
  note("Writing synthetic readings");
  await writeData(data);
}

const browser = await chromium.launch({ executablePath: process.env.LOADFORECAST_CHROMIUM ?? "/usr/bin/chromium" });
const demo = spawn(executable, ["demo", "--urls", "http://127.0.0.1:0", "--home", home, "--data", data, "--timezone", "UTC"], { stdio: ["ignore", "pipe", "inherit"] });
const ended = once(demo, "exit").finally(() => browser.close());
try {
  const [baseURL, password] = await addressAndPassword(demo);
  const page = await browser.newPage({ baseURL, viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(4 * 3600 * 1000);
  await page.goto("/");
  await page.getByLabel("Email").fill(ANALYST);
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
  await benchmark(page);
} finally {
  demo.kill();
  await ended;
  if (!options.work) {
    fs.rmSync(root, { recursive: true });
  }
}
