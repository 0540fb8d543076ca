import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.mjs";

const folder = mkdtempSync(join(tmpdir(), "sleepysim-browser-"));
const browser = await launchChromium();
const context = await browser.newContext({
  viewport: { width: 1440, height: 1000 },
  offline: true,
});
let reportCount = 0;

export async function cleanUp() {
  await browser.close();
  rmSync(folder, { recursive: true });
}

export function scratchPath(name) {
  return join(folder, name);
}

export function writeScratch(name, text) {
  writeFileSync(scratchPath(name), text);
  return scratchPath(name);
}

/** Runs the program with --report and --json. */
export function makeReport(...words) {
  const file = scratchPath(`report-${++reportCount}.html`);
  const options = { encoding: "utf8", maxBuffer: Infinity };
  const run = spawnSync(process.env.SLEEPYSIM, [...words, "--report", file, "--json"], options);
  assert.ok(run.status === 0 || run.status === 1, run.error ?? run.stderr);
  return { file, result: JSON.parse(run.stdout) };
}

/** Whatever `check` does, the page must raise no error, fetch nothing and show no stray value. */
export async function withReport({ file }, check, { viewport, hash = "" } = {}) {
  const page = await context.newPage();
  if (viewport) await page.setViewportSize(viewport);
  const address = pathToFileURL(file).href;
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on(
    "request",
    (request) => request.url().startsWith(address) || problems.push(request.url()),
  );
  try {
    await page.goto(address + hash);
    assert.deepEqual(problems, []);
    await check(page);
    assert.deepEqual(problems, []);
    assert.doesNotMatch(await page.locator("main").textContent(), /NaN|undefined|\[object/);
  } finally {
    await page.close();
  }
}

export function figureNamed(page, title) {
  return page.getByRole("figure", { name: title, exact: true });
}

/** Saves a figure as a user would, and returns the text in the well-formed SVG file. */
export async function savedText(page, title) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    figureNamed(page, title).getByRole("button", { name: "Save SVG" }).click(),
  ]);
  assert.match(download.suggestedFilename(), /^[a-z0-9-]+\.svg$/);
  const { namespace, errors, text } = await page.evaluate(
    (source) => {
      const root = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
      const errors = root.querySelectorAll("parsererror").length;
      return { namespace: root.namespaceURI, errors, text: root.textContent };
    },
    readFileSync(await download.path(), "utf8"),
  );
  assert.deepEqual([namespace, errors], ["http://www.w3.org/2000/svg", 0]);
  return text;
}

/** The rows of a chart's table of numbers. */
export async function chartRows(page, title) {
  const figure = figureNamed(page, title);
  await figure.getByText("Numbers").click();
  await figure.locator("table").waitFor();
  return figure
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

/** The page rounds to four figures. */
export function assertShows(text, number) {
  const shown = Number(text.replaceAll(",", ""));
  assert.ok(Math.abs(shown - number) <= 1e-3 * number, `${text} is not ${number}`);
}
