// Measures the size of reports for 1,000 parties, and how long Chromium takes to show them.
// Usage: scripts/install-web-tools && node benchmarks/report_opening.mjs [PROGRAM]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../tests/browser/chromium.mjs";

const OPENINGS = 5;
const SLEEPY = "corrupt: 20%, participation: iid";
const CASES = [
  ["all awake", "bb2", "{}"],
  ["random sleep", "bb2", `{${SLEEPY}}`],
  ["random sleep and messages", "bb2", `{${SLEEPY}, strategy: {kind: random, audiences: 64}}`],
  ["random sleep, 500 rounds", "dolev-strong", `{${SLEEPY}}`],
  ["event-driven", "simplex", "{corrupt: 20%}"],
];

/**
 * From navigation until the first frame with the diagram has been painted.
 * @param {import("playwright-core").Browser} browser
 * @param {string} file
 * @returns {Promise<{wall: number, cpu: number}>} milliseconds; `cpu` is the page's whole process
 */
async function openingTime(browser, file) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 1000 } });
  await page.goto(pathToFileURL(file).href);
  const wall = await page.evaluate(async () => {
    if (!document.querySelector(".diagram path")) throw new Error("The page has no diagram.");
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    return performance.now();
  });
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  const { metrics } = await session.send("Performance.getMetrics");
  await page.close();
  return { wall, cpu: 1000 * (metrics.find(({ name }) => name === "ProcessTime")?.value ?? NaN) };
}

/**
 * @param {number[]} times
 * @returns {number}
 */
function median(times) {
  return Math.round(times.sort((left, right) => left - right)[times.length >> 1]);
}

const program = process.argv[2] ?? "build/sleepysim";
const folder = mkdtempSync(join(tmpdir(), "sleepysim-report-"));
const [scenario, report] = ["scenario.yaml", "report.html"].map((name) => join(folder, name));
const browser = await launchChromium();
try {
  for (const [name, protocol, adversary] of CASES) {
    writeFileSync(scenario, `protocol: ${protocol}\nparties: 1000\nadversary: ${adversary}\n`);
    const run = spawnSync(program, ["run", scenario, "--platform", "world", "--report", report]);
    if (run.status !== 0 && run.status !== 1) throw run.error ?? new Error(`${run.stderr}`);
    const times = [];
    while (times.length < OPENINGS) times.push(await openingTime(browser, report));
    const wall = median(times.map((time) => time.wall));
    const cpu = median(times.map((time) => time.cpu));
    const megabytes = (statSync(report).size / 1e6).toFixed(2);
    console.log(`${name.padEnd(28)} ${megabytes} MB, opens in ${wall} ms (${cpu} ms of CPU)`);
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
