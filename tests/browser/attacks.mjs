// A report of each kind of attack, and what the tests of both modes ask of a page.
import assert from "node:assert/strict";
import { makeReport, withReport, writeScratch } from "./harness.mjs";

const viewport = { width: 1280, height: 720 };

export const reading = (report, check) => withReport(report, check, { viewport });
export const presenting = (report, check) =>
  withReport(report, check, { viewport, hash: "#present" });

const splitBracha = `
protocol: bracha
parties: 4
rho: 0.6
adversary:
  corrupt: 0-1
  send:
    - {round: 0, from: 0, to: 2, kind: propose, value: 0}
    - {round: 0, from: 0, to: 3, kind: propose, value: 1}
    - {round: 1, from: 0-1, to: 2, kind: echo, value: 0}
    - {round: 1, from: 0-1, to: 3, kind: echo, value: 1}
    - {round: 2, from: 0-1, to: 2, kind: vote, value: 0}
    - {round: 2, from: 0-1, to: 3, kind: vote, value: 1}
`;

export const attacks = {
  rounds: makeReport("run", "scenarios/bb-bound-g2.yaml", "--platform", "world"),
  events: makeReport("run", writeScratch("split.yaml", splitBracha)),
  chain: makeReport("run", "scenarios/chains/ex-ante-reorg-without-view-merge.yaml"),
  bound: makeReport("lower-bound", "bb2", "--rho", "0.43"),
};

/** The shapes in diagrams and maps that are neither a guide nor explained by the legend. */
export function unexplainedMarks(page) {
  return page.locator("svg:has([data-mark]):not(:has(.series))").evaluateAll((pictures) =>
    pictures.flatMap((svg) => {
      const told = [...svg.querySelectorAll(".legend > g > text:last-child")].map(
        (text) => text.textContent,
      );
      return [...svg.querySelectorAll("path:not([d='']), rect, circle, line")]
        .filter((shape) => !shape.closest(".legend, .guide, clipPath"))
        .filter((shape) => !told.includes(shape.closest("[data-mark]")?.dataset.mark))
        .map((shape) => shape.outerHTML.slice(0, 200));
    }),
  );
}

export async function assertOnScreen(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  assert.ok(x >= 0 && x + width <= viewport.width, `from ${x} to ${x + width} across`);
  assert.ok(y >= 0 && y + height <= viewport.height, `from ${y} to ${y + height} down`);
}

/** In pixels on the screen. */
export function smallestType(page) {
  return page.locator("main").evaluate((main) => {
    const written = [...main.querySelectorAll("*")].filter(
      (element) =>
        element.getClientRects().length > 0 &&
        [...element.childNodes].some((node) => node instanceof Text && /\w{2}/.test(node.data)),
    );
    const sizeOf = (element) => {
      const { a = 1, b = 0 } = element.getScreenCTM?.() ?? {};
      return parseFloat(getComputedStyle(element).fontSize) * Math.hypot(a, b);
    };
    return Math.min(...written.map(sizeOf));
  });
}
