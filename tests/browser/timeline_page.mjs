import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { test } from "node:test";
import {
  assertShows,
  chartRows,
  figureNamed,
  makeReport,
  savedText,
  withReport,
  writeScratch,
} from "./harness.mjs";

const DIAGRAM = "Space-time diagram";
const chosen = (page) => page.getByRole("region", { name: "The chosen party" });
const reportOf = (text) => makeReport("run", writeScratch("events.yaml", text));
const SPLIT = "delta: 200ms, faults: [{until: 1s, partition: [0-3, 4-7]}]";

const healing = reportOf(
  `{protocol: simplex, parties: 8, network: {platform: world, gst: 1.5s, ${SPLIT}}}`,
);

test("lateness before GST is no violation, and the times are the result's", () =>
  withReport(healing, async (page) => {
    const banner = page.locator("header");
    assert.match(await banner.getAttribute("class"), /holds/);
    assert.doesNotMatch(await banner.textContent(), /violated/);
    const tiles = await banner.locator("dd").allTextContents();
    Object.values(healing.result.decided_by).forEach(({ seconds }, index) =>
      assertShows(tiles[index].replace(" ms", ""), 1000 * seconds),
    );
    assert.equal((await chartRows(page, "Share decided")).at(-1)[2], "100");
  }));

test("the diagram shows timers, views and faults, and names each mark", () =>
  withReport(healing, async (page) => {
    const diagram = figureNamed(page, DIAGRAM);
    assert.equal(await diagram.locator(".band").count(), 2);
    assert.equal(await diagram.locator("[clip-path] .decision").count(), 8);
    const text = await savedText(page, DIAGRAM);
    for (const words of [
      "a timer runs out",
      "has a quorum",
      "enters view 1",
      "partition 0-3 | 4-7",
      "before GST",
      "Time (ms)",
    ])
      assert.ok(text.includes(words), words);
  }));

test("keys and clicks choose a turn, and the panel tells what led to it", () =>
  withReport(healing, async (page) => {
    assert.match(
      await chosen(page).textContent(),
      /Has a quorum: finalize.*Decides 1.*What led to it/,
    );
    await page.getByLabel("Party", { exact: true }).fill("6");
    await page.locator(".diagram").press("Home");
    assert.match(
      await chosen(page).textContent(),
      /^Party 6 at 600 ms.*timer 0 runs out.*vote bottom/,
    );
    const box = await page.locator("[clip-path] .decision").nth(2).boundingBox();
    await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
    assert.match(await chosen(page).textContent(), /^Party 2 at.*Decides 1/);
    for (let times = 0; times < 3; times++)
      await page.getByRole("button", { name: "Zoom in" }).click();
    assert.equal(await figureNamed(page, DIAGRAM).locator(".band.partition").count(), 0);
  }));

test("a run in which nobody takes a turn still has a page", () =>
  withReport(reportOf("{protocol: bracha, parties: 4, adversary: {corrupt: 0}}"), async (page) => {
    assert.equal(await page.locator("h1").textContent(), "Nobody decided");
    await page.locator(".diagram").press("End");
    await page.locator(".picker").click();
    assert.match(await chosen(page).textContent(), /decides nothing here/);
  }));

test("1,000 event-driven parties make a small page of few elements", () => {
  const crowd = reportOf(
    "{protocol: bracha, parties: 1000, network: {platform: world, delta: 1s}}",
  );
  assert.ok(statSync(crowd.file).size < 5e6);
  return withReport(crowd, async (page) => {
    assert.ok((await page.locator(".diagram *").count()) < 500);
    await page.getByLabel("Party", { exact: true }).fill("777");
    await page.getByLabel("Lanes").selectOption("16");
    assert.equal(await page.locator("[clip-path] .decision").count(), 16);
    assert.match(await page.locator(".diagram").textContent(), /Party 776.*Party 778/);
  });
});

test("a round protocol's diagram shows partitions and skew", () =>
  withReport(
    reportOf(`{protocol: ba3, parties: 8, network: {platform: world, clock_skew: 20ms, ${SPLIT}}}`),
    async (page) => {
      assert.equal(await figureNamed(page, DIAGRAM).locator(".band.partition").count(), 1);
      assert.match(await savedText(page, DIAGRAM), /steps, spread by clock skew/);
    },
  ));
