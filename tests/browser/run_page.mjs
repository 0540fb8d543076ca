import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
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

// Party 5 alone decides 1 in round 2. The others decide 0 in the fallback.
const split = makeReport("run", "scenarios/bb2-up-late-votes-literal.yaml");

const chosen = (page) => page.getByRole("region", { name: "The chosen party" });
const place = (page) => chosen(page).getByRole("heading", { level: 2 }).textContent();
const clickStep = (page, party, round) =>
  page.locator(`[data-party="${party}"][data-round="${round}"]`).click();

function crowd(adversary, rest = "") {
  return writeScratch(
    "crowd.yaml",
    `protocol: bb2\nparties: 1000\nadversary: ${adversary}\n${rest}`,
  );
}

test("the verdict comes first, in words", () =>
  withReport(split, async (page) => {
    const first = page.locator("main > :first-child");
    assert.equal(await first.getByRole("heading").textContent(), "Agreement is violated");
    assert.match(await first.textContent(), /party 5 decided 1 in round 2/);
    assert.match(await first.textContent(), /validity not applicable/);
    assert.match(readFileSync(split.file, "utf8"), /Mike Bostock[^]*Redistribution and use/);
  }));

test("a click tells what a party knew, and why it did or did not decide", () =>
  withReport(split, async (page) => {
    assert.equal(await page.locator(".lane").count(), 6);
    assert.equal(await page.locator(".lane .decision").count(), 3);
    await clickStep(page, 6, 2);
    assert.equal(await place(page), "Party 6 in round 2");
    assert.match(await chosen(page).textContent(), /same history as 7-8.*Does not decide/);
    assert.equal(
      await chosen(page).locator("li.violated").textContent(),
      "✗4 of 8 attested votes, 5 needed",
    );
    const votes = chosen(page)
      .getByRole("row", { name: /^vote 1/ })
      .getByRole("cell");
    assert.deepEqual(await votes.allTextContents(), ["vote 1 new", "4", "5-8"]);

    await clickStep(page, 5, 2);
    assert.match(await chosen(page).textContent(), /Decides 1.*✓4 of 7 attested votes, 4 needed/);
    await clickStep(page, 0, 0);
    assert.match(await chosen(page).textContent(), /Corrupt.*echo 1 to 5-8/);
  }));

test("the moment of a corruption is marked, and the party is correct before it", () =>
  withReport(makeReport("run", "docs/examples/kept-keys.yaml"), async (page) => {
    assert.match(await page.locator("main > :first-child").textContent(), /corrupted later6/);
    assert.equal(await page.locator(".lane .corruption").count(), 1);
    await clickStep(page, 3, 3);
    assert.match(await chosen(page).textContent(), /from the start of round 5.*Decides 1/);
    await clickStep(page, 3, 5);
    assert.match(await chosen(page).textContent(), /Is corrupted as the round.*decided 0 to 19/);
    const counts = await chartRows(page, "Participation by round");
    assert.ok(counts.some((row) => row.includes("6")));
  }));

test("the stepper walks the rounds and stops at the ends", () =>
  withReport(split, async (page) => {
    await clickStep(page, 5, 2);
    await page.getByRole("button", { name: "Next round" }).click();
    assert.match(
      await chosen(page).textContent(),
      /Party 5 in round 3.*Enters the fallback with 0/,
    );
    await page.getByRole("slider").fill("0");
    await page.getByRole("button", { name: "Previous round" }).click();
    assert.equal(await place(page), "Party 5 in round 0");
    await page.getByRole("slider").fill(`${split.result.rounds.length - 1}`);
    await page.getByRole("button", { name: "Next round" }).click();
    await clickStep(page, 9, split.result.rounds.length - 1);
    assert.match(await chosen(page).textContent(), /Party 9.*Halts/);
  }));

test("the keyboard alone reaches every lane, round and party", () =>
  withReport(split, async (page) => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return place(page);
    };
    assert.equal(await press("Tab", "Tab", "Tab", "Home", "ArrowRight"), "Party 6 in round 1");
    assert.equal(await press("PageUp", "Home", "ArrowUp", "ArrowLeft"), "Party 0 in round 0");
    assert.equal(await press("PageDown", "End"), "Party 9 in round 16");
    assert.equal(await press("Tab", "Enter"), "Party 9 in round 15");
    assert.equal(await press("Tab", "Tab", "ArrowLeft"), "Party 9 in round 14");
    assert.equal(await press("Tab", "7"), "Party 7 in round 14");
    assert.equal(await press("7"), "Party 7 in round 14");
  }));

test("the charts show the run's own numbers, and save with their units", () => {
  const demo = makeReport("demo");
  return withReport(demo, async (page) => {
    const { rounds, latency } = demo.result;
    const traffic = await chartRows(page, "Traffic by round");
    assert.equal(traffic.length, rounds.length);
    traffic.forEach((row, round) => assertShows(row[2], rounds[round].bytes / 1e6));
    assertShows((await chartRows(page, "Decision times"))[1][1], latency.seconds * 1000);
    assert.match(await savedText(page, "Traffic by round"), /Delivered \(MB\)/);
    assert.match(await savedText(page, "Space-time diagram"), /Time \(ms\).*decides 1.*asleep/);

    const map = figureNamed(page, "Platform: world");
    const spot = (name) => map.locator(".site", { hasText: name }).boundingBox();
    const [dublin, tokyo, sydney] = await Promise.all(["Dublin", "Tokyo", "Sydney"].map(spot));
    assert.ok(dublin.x < tokyo.x && tokyo.y < sydney.y);
  });
});

for (const located of [true, false]) {
  test(`a site named </script><b> stays text, ${located ? "with" : "without"} coordinates`, () => {
    const names = ["</script><b>", "<!--<script>", 'Zürich & "{x}"'];
    const sites = names.map((name, at) =>
      located ? { name, latitude: 10 * at, longitude: 20 * at } : name,
    );
    const links = names.slice(1).map((name) => ({ between: [names[0], name], latency: "10ms" }));
    const platform = writeScratch(
      "names.yaml",
      `name: <i>net\nsites: ${JSON.stringify(sites)}\nlinks: ${JSON.stringify(links)}\n`,
    );
    return withReport(
      makeReport("run", "--protocol", "bb2", "--parties", "6", "--platform", platform),
      async (page) => {
        assert.equal(await page.locator("script").count(), 3);
        assert.equal(await page.locator("body > b, i").count(), 0);
        const saved = await savedText(page, "Platform: <i>net");
        for (const name of names) {
          assert.ok(saved.includes(name));
          await page.locator(".site", { hasText: name }).click();
          assert.ok((await chosen(page).textContent()).includes(`at ${name}`));
        }
      },
    );
  });
}

test("sleep inside a round, a held message and a huge value are told exactly", () => {
  const file = writeScratch(
    "inside.yaml",
    `protocol: bb2
parties: 7
inputs: 9007199254740993
network: {delta: 10}
adversary:
  corrupt: 6
  shifts: [{round: 1, at: 4, sleep: 3}]
  send: [{round: 1, from: 6, to: 2, kind: vote, delay: 25}]
`,
  );
  return withReport(makeReport("run", file), async (page) => {
    assert.match(await chosen(page).textContent(), /Decides 9007199254740993\./);
    await clickStep(page, 3, 1);
    assert.match(await chosen(page).textContent(), /Asleep from 14 ticks to 20 ticks/);
    await clickStep(page, 6, 1);
    assert.match(await chosen(page).textContent(), /vote bottom to 2, held until round 4/);
  });
});

test("a run that ends before anyone decides says so", () =>
  withReport(
    makeReport("run", "--protocol", "bb2", "--parties", "1", "--set", "max_rounds=1"),
    async (page) => {
      assert.equal(await page.locator("h1").textContent(), "Termination is violated");
      assert.match(await page.locator(".lane").textContent(), /undecided/);
    },
  ));

test("1,000 parties with few histories fold into few lanes", () => {
  const report = makeReport(
    "run",
    crowd("{corrupt: 800-999, awake: {0-1: 0-599}}"),
    "--platform",
    "world",
  );
  assert.ok(statSync(report.file).size < 5e6);
  return withReport(report, async (page) => {
    const names = await page.locator(".lane > text:first-child").allTextContents();
    assert.deepEqual(names, ["Party 0", "1-599", "600-799", "800-999"]);
  });
});

test("1,000 parties that sleep at random fold by outcome, and each can still be found", () => {
  const report = makeReport(
    "run",
    crowd("{corrupt: 20%, strategy: random, participation: iid}"),
    "--platform",
    "world",
  );
  assert.ok(statSync(report.file).size < 5e6);
  const { id, decision } = report.result.parties.findLast((party) => party.decision);
  return withReport(report, async (page) => {
    assert.ok((await page.locator(".lane").count()) <= 16);
    const fold = page.getByRole("combobox", { name: "Fold" });
    assert.match(await fold.textContent(), /same history \([5-9]\d\d lanes\)/);
    await fold.selectOption({ index: 0 });
    await page.getByRole("spinbutton").fill(`${id}`);
    await page.getByRole("slider").fill(`${decision.round}`);
    assert.match(
      await chosen(page).textContent(),
      new RegExp(`Party ${id} in.*Decides ${decision.value}`),
    );
    assert.equal(await page.locator(".lane").count(), 16);
    const before = await page.locator(".lane").first().textContent();
    await page.getByRole("button", { name: "Earlier lanes" }).click();
    assert.notEqual(await page.locator(".lane").first().textContent(), before);
  });
});
