// What a page owes its reader, whether or not it is presented.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertOnScreen, attacks, reading, unexplainedMarks } from "./attacks.mjs";
import { figureNamed, makeReport, scratchPath, writeScratch } from "./harness.mjs";

const corruptList = (page) =>
  page.getByRole("region", { name: "Corrupt messages" }).first().innerText();
const chosenPlace = (page) => page.locator(".inspector h2").first().textContent();
const run = (text) => makeReport("run", writeScratch("mode.yaml", text));

for (const [kind, words] of [
  [
    "rounds",
    /Round 0: L \(0\) → A \(1-8\): echo 1[^]*Round 1: C \(14-21\) → B, C \(9-21\): vote 0/,
  ],
  ["events", /Tick 0: party 0 → party 2: propose 0[^]*parties 0-1 → party 3: vote 1/],
  ["chain", /party 3 → .*block of slot 3/],
  ["bound", /Round 0: L \(0\) → A \(1-4\): echo 1/],
]) {
  test(`an attack (${kind}) has its messages named, and every mark in the legend`, () =>
    reading(attacks[kind], async (page) => {
      assert.match(await corruptList(page), words);
      if (kind !== "chain")
        assert.match((await page.locator(".corrupt-name").allTextContents()).join(), /echo 0/);
      assert.ok((await page.locator("[data-mark]").count()) > 20);
      assert.deepEqual(await unexplainedMarks(page), []);
      await page.locator(".diagram").first().press("End");
      assert.deepEqual(await unexplainedMarks(page), []);
    }));
}

test("faults, skew, sleep and late corruption are in the legend, and a gap in it is noticed", async () => {
  const network =
    "{platform: world, delta: 200ms, clock_skew: 20ms, faults: [{until: 1s, partition: [0-3]}]}";
  for (const protocol of ["ba3", "simplex"]) {
    const adversary = "{corrupt_at: {2: 7}, awake: {0: 0-5}}";
    const report = run(
      `{protocol: ${protocol}, parties: 8, network: ${network}, adversary: ${adversary}}`,
    );
    await reading(report, async (page) => {
      await page.locator(".diagram").press("Home");
      assert.deepEqual(await unexplainedMarks(page), []);
      await page
        .locator(".diagram .legend > g", { hasText: "asleep" })
        .evaluate((entry) => entry.remove());
      assert.notDeepEqual(await unexplainedMarks(page), []);
    });
  }
});

test("a page opens on the rounds of the violation", async () => {
  await reading(attacks.rounds, async (page) => {
    assert.equal(await chosenPlace(page), "Party 9 in round 7");
    assert.equal(await page.locator(".lane .decision").count(), 2);
    await assertOnScreen(page.locator(".diagram"));
  });
  await reading(
    run("{protocol: bb2, parties: 7, max_rounds: 5, adversary: {corrupt: 0}}"),
    async (page) => {
      assert.equal(await page.locator("h1").textContent(), "Termination is violated");
      assert.equal(await chosenPlace(page), "Party 1 in round 4");
    },
  );
});

test("a violation of validity opens on the party that decided wrongly", () => {
  const report = run(`
protocol: bb2
parties: 7
adversary:
  corrupt: 2-6
  awake: {0: 0, 1-4: [], 5-: 1}
  send: [{round: 3, from: 2-6, to: 1, kind: decided, value: 0}]
`);
  const [, round] = report.result.violations.validity.match(/party 1 decided 0 in round (\d+)/);
  return reading(report, async (page) => {
    assert.equal(await page.locator("h1").textContent(), "Validity is violated");
    assert.equal(await chosenPlace(page), `Party 1 in round ${round}`);
  });
});

test("a page says when rho is above the protocol's claim, and only then", async () => {
  const header = (page) => page.locator("header").textContent();
  const past = ["--protocol", "bb2", "--parties", "5", "--rho", "0.43"];
  const studies = [
    makeReport("calibrate", ...past, "--brief"),
    makeReport("delta-check", ...past, "--scenarios", "2", "--deltas", "2"),
    makeReport("sweep", ...past, "--set", "sweep.repeats=2", "--out", scratchPath("past.csv")),
  ];
  for (const report of [attacks.rounds, attacks.bound, ...studies])
    await reading(report, async (page) =>
      assert.match(await header(page), /rho 0.43 is above what bb2 claims.*0\.382/),
    );
  await reading(attacks.chain, async (page) => assert.doesNotMatch(await header(page), /above/));
});

test("a map has coastlines, and a page without a map does not carry them", async (context) => {
  assert.doesNotMatch(readFileSync(attacks.bound.file, "utf8"), /"coastlines":\[\[/);
  if (process.env.SLEEPYSIM_NO_COASTLINES) return context.skip("the build found no coastlines");
  const [packed] = readFileSync(attacks.rounds.file, "utf8").match(/"coastlines":\[\[.*?\]\]/);
  assert.ok(packed.length < 60_000);
  return reading(attacks.rounds, async (page) => {
    const gaps = await figureNamed(page, "Platform: world").evaluate((map) => {
      const coast = [
        ...map
          .querySelector(".coast")
          .getAttribute("d")
          .matchAll(/([-\d.]+),([-\d.]+)/g),
      ];
      return ["Cape Town", "Sydney", "Mumbai"].map((name) => {
        const site = [...map.querySelectorAll(".site")].find((each) =>
          each.textContent.startsWith(name),
        );
        const { e, f } = site.transform.baseVal[0].matrix;
        return Math.min(...coast.map(([, x, y]) => Math.hypot(x - e, y - f)));
      });
    });
    assert.ok(
      gaps.every((gap) => gap < 4),
      `ports lie ${gaps} from the coast`,
    );
  });
});

test("a lower bound's linked pair fits the first screen, with its captions", async () => {
  for (const report of [attacks.bound, makeReport("lower-bound", "ba2", "--rho", "0.45")]) {
    await reading(report, async (page) => {
      for (const link of await page.locator(".links [aria-pressed]").all()) {
        await link.click();
        assert.match(
          await page.locator(".caption").textContent(),
          /gets the same messages in G\d and G\d.*So in both it decides/,
        );
        for (const place of [0, 1]) {
          const figure = page.locator(".execution").nth(place);
          await assertOnScreen(figure.locator("svg"));
          assert.match(await figure.locator(".summary").textContent(), /\(Corrupt: [A-Z]/);
        }
      }
    });
  }
});

test("a sweep ticks the values measured, and hides none of twelve protocols", () => {
  const protocols =
    "bb2 bb3 bb2-up ba1 ba2 ba3 ba2-up ba2-plastic bracha simplex minimmit hotstuff".split(" ");
  const grid = writeScratch(
    "all.yaml",
    `sweep: {parties: [10, 13, 30], network.delta: [1, 2], protocol: [${protocols}]}`,
  );
  const report = makeReport("sweep", grid, "--out", scratchPath("all.csv"), "--jobs", "1");
  return reading(report, async (page) => {
    const chart = figureNamed(page, "Latency in rounds");
    assert.deepEqual(await chart.locator(".across .tick").allTextContents(), ["10", "13", "30"]);
    const named = await chart.locator(".legend text").allTextContents();
    for (const protocol of protocols) assert.ok(named.includes(`protocol ${protocol}`), protocol);
    const distinct = async (selector, ...names) => {
      const looks = await chart
        .locator(selector)
        .evaluateAll(
          (marks, keys) => marks.map((mark) => keys.map((key) => mark.getAttribute(key)).join()),
          names,
        );
      return new Set(looks).size;
    };
    assert.equal(await distinct(".point path", "transform"), 3 * protocols.length);
    assert.equal(await distinct(".point path", "d", "fill"), protocols.length);
    assert.equal(await distinct(".lines path", "d", "stroke-dashoffset"), protocols.length);
  });
});
