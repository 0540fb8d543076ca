import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertShows,
  chartRows,
  makeReport,
  savedText,
  withReport,
  writeScratch,
} from "./harness.mjs";

const chosen = (page) => page.getByRole("region", { name: "The chosen block" });
const reportOf = (text) => makeReport("run", writeScratch("chain.yaml", text));

const forked = reportOf(`
protocol: longest-chain
parties: 10
slots: 200
options: {kappa: 2, block_chance: 0.05}
load: {rate: 500/s}
network: {platform: europe, delta: 1s, faults: [{from: 100s, until: 130s, partition: [0-4]}]}
`);

test("the page of a chain that forks opens on the conflict", () =>
  withReport(forked, async (page) => {
    assert.equal(await page.locator("h1").textContent(), "Safety is violated");
    const name = await chosen(page).getByRole("heading").textContent();
    assert.ok(forked.result.violations.safety.includes(name.toLowerCase()), name);
    assert.match(await chosen(page).textContent(), /Conflict: party \d+ confirmed/);
    assert.ok((await page.locator(".block.conflicting").count()) > 0);
    assert.match(await savedText(page, "Block tree"), /confirmed against the log.*the conflict/);
  }));

test("buttons, keys and clicks choose a block", () =>
  withReport(forked, async (page) => {
    await page.getByRole("button", { name: "Next reorg" }).click();
    assert.match(await chosen(page).textContent(), /Reorg: at/);
    await page.locator(".diagram").press("Home");
    assert.equal(await chosen(page).getByRole("heading").textContent(), "Genesis");
    await page.locator(".block.confirmed").nth(3).click();
    assert.match(await chosen(page).textContent(), /Confirmed\.Height3/);
  }));

test("a chain's curves and figures are the result's", () => {
  const report = reportOf("{protocol: bb2, parties: 7, slots: 28, adversary: {corrupt: 3}}");
  const { confirmed, latency } = report.result.chain;
  return withReport(report, async (page) => {
    assert.equal(
      await page.locator("h1").textContent(),
      "All properties hold: 28 blocks confirmed in 28 slots",
    );
    assertShows((await chartRows(page, "Confirmed length")).at(-1)[2], confirmed);
    assertShows((await chartRows(page, "Confirmation latency")).at(-1)[1], latency.rounds.p99);
    const mean = await page.getByRole("row", { name: "Mean latency" }).textContent();
    assertShows(mean.match(/[\d.]+/)[0], latency.rounds.mean);
    assert.match(await savedText(page, "Block tree"), /the adversary's.*empty/);
  });
});

test("a chain with no block still has a page", () =>
  withReport(
    reportOf("{protocol: longest-chain, parties: 2, slots: 3, options: {block_chance: 0.0001}}"),
    async (page) => {
      assert.equal(await page.locator("h1").textContent(), "No block was confirmed");
      await page.locator(".diagram").press("End");
      assert.equal(await page.locator(".block").count(), 1);
    },
  ));
