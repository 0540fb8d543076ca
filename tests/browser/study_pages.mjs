import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertShows,
  chartRows,
  figureNamed,
  makeReport,
  savedText,
  scratchPath,
  withReport,
  writeScratch,
} from "./harness.mjs";

const headline = (page) => page.locator("h1").textContent();
const words = (line) => line.split(" ");

test("lower-bound links the views that are equal, and moves all executions together", () =>
  withReport(makeReport(...words("lower-bound bb2 --rho 0.43")), async (page) => {
    const inspector = (name) => figureNamed(page, name).locator(".inspector").textContent();
    assert.equal(await headline(page), "bb2 is broken in G2");
    assert.deepEqual(await figureNamed(page, "G2").locator(".link").allTextContents(), [
      "= G1",
      "= G3",
    ]);

    await page.getByRole("button", { name: "B can never tell G2 from G3" }).click();
    const [left, right] = await Promise.all(
      ["G2", "G3"].map((name) => figureNamed(page, name).boundingBox()),
    );
    assert.ok(left.y === right.y && left.x < right.x);
    assert.match(await inspector("G2"), /Decides 0 in the fallback/);
    assert.equal(await inspector("G2"), await inspector("G3"));
    assert.match(await figureNamed(page, "G2").textContent(), /sees the same in G3/);

    await figureNamed(page, "G4").locator('[data-party="1"][data-round="3"]').click();
    assert.match(await inspector("G1"), /Party 1 in round 3/);
    assert.doesNotMatch(await figureNamed(page, "G1").textContent(), /sees the same/);
  }));

test("lower-bound shows the step that a slower protocol escapes", () =>
  withReport(makeReport(...words("lower-bound bb2 --rho 0.43 --protocol bb3")), async (page) => {
    assert.equal(await headline(page), "bb3 survives this construction");
    assert.match(await page.getByRole("row", { name: /G1 is a good case/ }).textContent(), /fails/);
  }));

test("lower-bound under the threshold draws no execution", () =>
  withReport(makeReport(...words("lower-bound bb2 --rho 0.38")), async (page) => {
    assert.equal(await headline(page), "No sizes fit, so nothing ran");
    assert.equal(await page.locator("svg").count(), 0);
  }));

test("sweep plots any two axes, and holds the third", () => {
  const grid = writeScratch(
    "grid.yaml",
    `network: {platform: world}
sweep: {protocol: [bb2, bb3], parties: [4, 8, 16], network.bandwidth: [1Mbps, 1Gbps], repeats: 2}
`,
  );
  const report = makeReport("sweep", grid, "--out", scratchPath("grid.csv"), "--jobs", "1");
  const title = "Latency in milliseconds";
  const latencies = (wanted) =>
    report.result.points
      .filter(({ parameters }) => wanted(parameters))
      .map((point) => point.latency_seconds.mean * 1000);
  return withReport(report, async (page) => {
    const expect = async (wanted) => {
      const rows = await chartRows(page, title);
      assert.equal(rows.length, latencies(wanted).length);
      rows.forEach((row, index) => assertShows(row[2], latencies(wanted)[index]));
    };
    assert.equal(await headline(page), "No violation in 24 runs");
    await expect((point) => point["network.bandwidth"] === "1Mbps");
    await page.getByLabel("With network.bandwidth").selectOption("1Gbps");
    await expect((point) => point["network.bandwidth"] === "1Gbps");
    await page.getByLabel("Across").selectOption("network.bandwidth");
    await expect((point) => point.parties === 4);
    assert.match(await savedText(page, title), /Mean latency \(ms\).*1Gbps.*protocol bb3/);
  });
});

test("sweep draws no latency where nobody decided, and says so", () => {
  const grid = writeScratch(
    "sleepers.yaml",
    `protocol: bb2
parties: 6
network: {platform: europe, delta: 50ms}
sweep: {adversary.awake: [all, []], repeats: 3}
`,
  );
  const report = makeReport("sweep", grid, "--out", scratchPath("sleepers.csv"), "--jobs", "1");
  return withReport(report, async (page) => {
    assert.equal(await headline(page), "No violation in 3 runs");
    assert.match(await page.locator("header").textContent(), /In 3 runs, nobody decided/);
    const rows = await chartRows(page, "Latency in milliseconds");
    assert.equal(rows.length, 1);
    assertShows(rows[0][2], 100);
  });
});

test("calibrate charts each round's delay and ranks the protocols", () => {
  const report = makeReport(...words("calibrate --protocol bb3,bb2 --parties 16 --platform world"));
  return withReport(report, async (page) => {
    const { protocol, rounds, ranking } = report.result;
    assert.match(await headline(page), new RegExp(`A safe Delta for ${protocol} is [\\d.]+ ms`));
    assertShows(
      (await chartRows(page, "Slowest message by round"))[1][2],
      rounds[1].slowest_seconds * 1000,
    );
    assertShows(
      (await chartRows(page, "Latency at the safe Delta"))[1][2],
      ranking[1].good_case.seconds * 1000,
    );
    assert.match(await savedText(page, "Slowest message by round"), /Delay \(ms\).*safe Delta/);
  });
});

test("calibrate shows the share of runs, the transports and what would help", () => {
  const report = makeReport(
    ...words(
      "calibrate --protocol simplex --parties 7 --set network.transport=tcp --set network.loss=1% --runs 20 --jobs 1",
    ),
  );
  return withReport(report, async (page) => {
    const text = await page.locator("body").innerText();
    assert.match(text, /99% of runs have nothing late, going by 20 seeds\. It may take more/);
    assert.match(text, /with a silent leader/);
    assert.match(text, /network\.loss=0/);
    assertShows(
      (await chartRows(page, "Delta by transport")).at(-1)[2],
      report.result.transports.tcp.seconds * 1000,
    );
  });
});

test("calibrate and sweep show a chain's figures", async () => {
  const calibration = makeReport(...words("calibrate --protocol bb2 --parties 5 --set slots=6"));
  await withReport(calibration, async (page) =>
    assert.match(await page.locator("body").innerText(), /The chain at the safe Delta/),
  );
  const grid = writeScratch("chains.yaml", "protocol: bb2\nparties: 5\nsweep: {slots: [4, 8]}\n");
  const sweep = makeReport("sweep", grid, "--out", scratchPath("chains.csv"));
  await withReport(sweep, async (page) =>
    assertShows((await chartRows(page, "Confirmed blocks"))[1][2], 8),
  );
});

test("threshold charts the least rho broken against the claim", () => {
  const report = makeReport(
    ...words("threshold --protocol ba1 --parties 5 --executions 1000 --jobs 1"),
  );
  return withReport(report, async (page) => {
    assert.match(await headline(page), /ba1 breaks at rho/);
    assertShows((await chartRows(page, "Least rho broken, by size")).at(-1)[2], report.result.rho);
    assert.match(
      await savedText(page, "Least rho broken, by size"),
      /Size \(parties\).*claimed resilience, 0\.2929/,
    );
  });
});

test("delta-check charts latency in multiples of Delta", () => {
  const report = makeReport(
    ...words("delta-check --protocol bb2 --parties 7 --deltas 2,8 --scenarios 3"),
  );
  return withReport(report, async (page) => {
    const title = "Good-case latency under churn";
    assert.match(await headline(page), /carry over in every run/);
    const [[, delta, latency]] = await chartRows(page, title);
    assert.equal(delta, "2 ticks");
    assertShows(latency, report.result.rows[0].churn_latency.at_boundary_deltas);
    assert.match(await savedText(page, title), /multiples of Delta/);
    assertShows((await chartRows(page, "Clock skew that was stood"))[0][2], 40);
  });
});

test("delta-check --shrink charts the share of failing runs", () => {
  const out = scratchPath("shrink");
  const report = makeReport(
    ...words("delta-check --protocol bb2 --parties 7 --shrink --scenarios 3 --out"),
    out,
  );
  return withReport(report, async (page) => {
    const rows = await chartRows(page, "Failing runs as Delta shrinks");
    report.result.shrink.forEach(({ late, runs }, index) =>
      assertShows(rows[index][2], (100 * late) / runs),
    );
  });
});
