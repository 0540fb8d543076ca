// The views that a lower bound's executions share, as frames and in plain words.
import * as d3 from "d3";
import { namedParties } from "./corrupt_messages.js";
import { HALO, label, shape } from "./dom.js";
import { everCorrupt } from "./execution.js";
import { capitalized } from "./format.js";
import { keyed } from "./legend.js";
import { seriesColour } from "./palette.js";

/** @typedef {import("./execution.js").Execution} Execution */

/**
 * Parties that cannot tell two executions apart.
 * @typedef {object} ViewLink
 * @property {string} claim
 * @property {string[]} executions
 * @property {Set<number>} parties
 * @property {number} until
 * @property {string | undefined} promised the execution in which they must decide fast
 * @property {string} colour
 */

/**
 * @param {ProofStep[]} steps
 * @returns {ViewLink[]} only those that the recorded views bear out
 */
export function viewLinks(steps) {
  const proven = steps.filter(({ kind, holds }) => kind === "same-view" && holds);
  return proven.map(({ claim, executions, who, round }, index) => {
    const ranges = [...(who?.parties ?? "").matchAll(/(\d+)(?:-(\d+))?/g)];
    const parties = new Set(
      ranges.flatMap(([, first, last]) => d3.range(+first, +(last ?? first) + 1)),
    );
    const good = steps.find(
      (step) => step.kind === "good-case" && step.holds && step.who?.name === who?.name,
    );
    return {
      claim,
      promised: good?.executions.find((name) => executions.includes(name)),
      executions,
      parties,
      until: round ?? Infinity,
      colour: seriesColour(index + 2),
    };
  });
}

/**
 * @param {ViewLink[]} links at least one
 * @param {LowerBoundData["violation"]} violation
 * @returns {ViewLink} the last that involves the execution that breaks, or else the first
 */
export function tellingLink(links, violation) {
  return (
    [...links]
      .reverse()
      .find(({ executions }) => executions.includes(violation?.execution ?? "")) ?? links[0]
  );
}

/**
 * Frames the stretches of lanes that look the same in another execution, and names that one.
 * @param {import("./diagram_layers.js").Frame} frame
 * @param {string} name
 * @param {ViewLink[]} links those of this execution
 * @returns {SVGElement[]}
 */
export function linkFrames({ rows, rounds, x, y, right }, name, links) {
  return rows.flatMap((row, index) => {
    const here = links.filter(
      (link) => link.until >= rounds[0] && row.parties.some((party) => link.parties.has(party)),
    );
    return here.map(({ executions, until, colour }, place) => {
      const [left, end] = [x(rounds[0]) - 20, Math.min(x(until) + 20, right)];
      const half = Math.min(17, (y(1) - y(0)) / 2 - 1);
      const twin = executions.find((other) => other !== name);
      const frame = (/** @type {import("./dom.js").Attributes} */ box) =>
        shape("rect", {
          ...box,
          rx: 6,
          fill: colour,
          "fill-opacity": 0.12,
          stroke: colour,
          "stroke-width": 1.5,
        });
      const mark = shape(
        "g",
        { class: "link", fill: colour },
        frame({ x: left, y: y(index) - half, width: end - left, height: 2 * half }),
        label(left + 32 + 34 * place, y(index) - half, `= ${twin}`, {
          "font-size": 10,
          "font-weight": 700,
          ...HALO,
        }),
      );
      return keyed(mark, `same view in ${twin}`, () =>
        frame({ x: -11, y: -7, width: 22, height: 14 }),
      );
    });
  });
}

/**
 * @param {ViewLink} link
 * @param {Execution} execution one of its two
 * @param {number} round the last that may be told of
 * @returns {string}
 */
export function linkCaption({ executions, parties, until, promised }, execution, round = Infinity) {
  const [first, second] = executions;
  const members = [...parties];
  const { decision } = execution.lane(members[0]);
  const time = until === Infinity ? "for ever" : `up to round ${until}`;
  const decides = decision && decision.round <= Math.min(until, round);
  return [
    `Group ${namedParties(execution, members)} gets the same messages in ${first} and ${second} ${time},`,
    "so it cannot tell them apart.",
    promised && `${promised} is a good case, in which it must decide fast.`,
    decides && `So in both it decides ${decision.value}, in round ${decision.round}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {string} summary
 * @param {Execution} execution
 * @returns {string}
 */
export function executionCaption(summary, execution) {
  const corrupt = execution.parties.filter((party) => everCorrupt(execution.lane(party)));
  const names = execution.groupsMaking(corrupt).join(", ") || namedParties(execution, corrupt);
  return `${capitalized(summary)}. (Corrupt: ${names})`;
}
