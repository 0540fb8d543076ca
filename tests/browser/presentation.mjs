import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  assertOnScreen,
  attacks,
  presenting,
  reading,
  smallestType,
  unexplainedMarks,
} from "./attacks.mjs";
import { makeReport } from "./harness.mjs";

const VERDICT_WORDS = /violat|broken|breaks|holds|conflict|reorg|orphan|[✓✗]/i;
const stepName = (page) => page.locator(".telling h2").textContent();
const telling = (page) => page.getByRole("region", { name: "What happens" }).textContent();

for (const [kind, first, leastType] of [
  ["rounds", "Round 0", 15],
  ["events", "Tick 0", 15],
  ["chain", "The start", 15],
  ["bound", "Round 0", 12],
]) {
  test(`a presentation (${kind}) fits the screen, and gives the verdict at its last step only`, () =>
    presenting(attacks[kind], async (page) => {
      assert.equal(await stepName(page), first);
      const last = Number(await page.getByRole("slider").getAttribute("max"));
      assert.ok(last >= 4);
      for (let step = 0; step <= last; step++) {
        const texts = [await page.title(), await page.locator("main").textContent()];
        for (const text of texts) assert.equal(VERDICT_WORDS.test(text), step === last, text);
        assert.deepEqual(await unexplainedMarks(page), []);
        const size = await smallestType(page);
        assert.ok(size >= leastType, `type of ${size} px at step ${step}`);
        const overflowing = await page
          .locator(".slides, .telling, .stage, figure")
          .evaluateAll(
            (parts) => parts.filter((part) => part.scrollHeight > part.clientHeight + 1).length,
          );
        assert.equal(overflowing, 0, `step ${step}`);
        await page.keyboard.press("PageDown");
      }
      await assertOnScreen(page.getByRole("navigation"));
      await page.keyboard.press("PageUp");
      assert.doesNotMatch(await page.title(), VERDICT_WORDS);
    }));
}

test("a round shows nothing of later rounds, and names its corrupt messages", () =>
  presenting(attacks.rounds, async (page) => {
    const picture = () => page.locator(".stage svg").textContent();
    assert.match(await telling(page), /L \(0\) → A \(1-8\): echo 1.*L \(0\) → C \(14-21\): echo 0/);
    assert.match(await page.locator("header").textContent(), /above what bb2 claims/);
    assert.doesNotMatch(await picture(), /decides|vote/);
    await page.getByRole("slider").fill("2");
    assert.match(await telling(page), /A \(1-8\) decide 1/);
    assert.match(await picture(), /decides 1/);
    assert.doesNotMatch(await picture(), /decides 0/);
    await page.keyboard.press("End");
    assert.match(await picture(), /decides 0/);
    await page.keyboard.press("Home");
    assert.doesNotMatch(await picture(), /decides/);
    await page.getByRole("button", { name: "Map" }).click();
    await assertOnScreen(page.locator(".stage svg", { hasText: "Dublin" }));
  }));

test("an event-driven run and a chain grow step by step", async () => {
  await presenting(attacks.events, async (page) => {
    await page.keyboard.press("ArrowRight");
    assert.match(await telling(page), /parties 0-1 → party 2: echo 0/);
    assert.doesNotMatch(await page.locator(".stage").textContent(), /decides|vote/);
  });
  await presenting(attacks.chain, async (page) => {
    await page.getByRole("slider").fill("4");
    assert.match(await telling(page), /Slot 3.*Corrupt party 3 makes a block/);
    assert.equal(await page.locator(".block").count(), 5);
  });
});

test("the button, the key and the address lead in and out", () =>
  reading(attacks.rounds, async (page) => {
    await assertOnScreen(page.getByRole("button", { name: "Present" }));
    await page.getByRole("button", { name: "Present" }).click();
    assert.equal(await stepName(page), "Round 0");
    assert.match(page.url(), /#present$/);
    await page.keyboard.press("Escape");
    await page.getByRole("heading", { name: "Agreement is violated" }).waitFor();
    await page.keyboard.press("p");
    assert.equal(await stepName(page), "Round 0");
    await page.keyboard.press("Space");
    assert.equal(await stepName(page), "Round 1");
  }));

test("a report inside a notebook's frame can be presented", () =>
  reading(attacks.events, async (page) => {
    await page.evaluate(
      (source) => {
        const frame = Object.assign(document.createElement("iframe"), {
          srcdoc: source,
          sandbox: "allow-scripts",
        });
        document.body.append(frame);
      },
      readFileSync(attacks.rounds.file, "utf8"),
    );
    const frame = page.frameLocator("iframe");
    await frame.getByRole("button", { name: "Present" }).press("Enter");
    assert.equal(await stepName(frame), "Round 0");
  }));

test("Play runs by itself, and stops short of the verdict", () =>
  presenting(attacks.rounds, async (page) => {
    await page.clock.install();
    await page.getByRole("button", { name: "Play" }).click();
    await page.clock.runFor(60_000);
    assert.equal(await stepName(page), "Round 7");
  }));

test("a study is presented in large type, a chart to a screen", () =>
  presenting(makeReport(..."calibrate --protocol bb3,bb2 --parties 7".split(" ")), async (page) => {
    assert.ok((await smallestType(page)) >= 16);
    for (const figure of await page.getByRole("figure").all())
      assert.ok((await figure.boundingBox()).height <= 720);
  }));
