// The page of `lower-bound`: a proof's executions side by side, with their equal views linked.
import * as d3 from "d3";
import { banner, chip } from "./banner.js";
import { Cursor } from "./cursor.js";
import { diagram } from "./diagram.js";
import { button, card, html, label, shape, table } from "./dom.js";
import { Execution } from "./execution.js";
import { figure } from "./figure.js";
import { capitalized, formatNumber } from "./format.js";
import { inspector } from "./inspector.js";
import { seriesColour } from "./palette.js";
import { runHeadline } from "./run_verdict.js";
import { partyPicker, roundStepper } from "./stepper.js";

/**
 * Parties that cannot tell two executions apart.
 * @typedef {object} ViewLink
 * @property {string} claim
 * @property {string[]} executions
 * @property {Set<number>} parties
 * @property {number} until
 * @property {string} colour
 */

/**
 * @param {ProofStep[]} steps
 * @returns {ViewLink[]} only those that the recorded views bear out
 */
function viewLinks(steps) {
  const proven = steps.filter(({ kind, holds }) => kind === "same-view" && holds);
  return proven.map(({ claim, executions, who, round }, index) => {
    const ranges = [...(who?.parties ?? "").matchAll(/(\d+)(?:-(\d+))?/g)];
    const parties = new Set(
      ranges.flatMap(([, first, last]) => d3.range(+first, +(last ?? first) + 1)),
    );
    return {
      claim,
      executions,
      parties,
      until: round ?? Infinity,
      colour: seriesColour(index + 2),
    };
  });
}

/**
 * Frames the stretches of lanes that look the same in another execution, and names that one.
 * @param {import("./diagram_layers.js").Frame} frame
 * @param {string} name
 * @param {ViewLink[]} links those of this execution
 * @returns {SVGElement[]}
 */
function linkFrames({ rows, rounds, x, y, right }, name, links) {
  return rows.flatMap((row, index) => {
    const here = links.filter(
      (link) => link.until >= rounds[0] && row.parties.some((party) => link.parties.has(party)),
    );
    return here.map(({ executions, until, colour }, place) => {
      const [left, end] = [x(rounds[0]) - 20, Math.min(x(until) + 20, right)];
      const box = { x: left, y: y(index) - 17, width: end - left, height: 34, rx: 8 };
      const twin = executions.find((other) => other !== name);
      return shape(
        "g",
        { class: "link", fill: colour },
        shape("rect", { ...box, "fill-opacity": 0.1, stroke: colour }),
        label(left + 32 + 34 * place, y(index) - 10, `= ${twin}`, {
          "font-size": 10,
          "font-weight": 700,
        }),
      );
    });
  });
}

/**
 * Every execution has the same parties, so one choice of party and round serves them all.
 * @param {Cursor[]} cursors
 * @returns {void}
 */
function moveTogether(cursors) {
  let moving = true;
  for (const leading of cursors) {
    leading.watch(() => {
      if (moving) return;
      moving = true;
      for (const other of cursors) if (other !== leading) other.moveTo(leading);
      moving = false;
    });
  }
  moving = false;
}

/**
 * @param {LowerBoundData["executions"][number]} execution
 * @param {Cursor} cursor
 * @param {ViewLink[]} allLinks
 * @returns {HTMLElement}
 */
function executionCard({ name, summary, run }, cursor, allLinks) {
  const links = allLinks.filter(({ executions }) => executions.includes(name));
  const twins = html("p", { class: "chips twins" });
  cursor.watch(() => {
    const current = links.filter(
      ({ parties, until }) => parties.has(cursor.party) && cursor.round <= until,
    );
    const others = current.flatMap(({ executions }) =>
      executions.filter((other) => other !== name),
    );
    twins.replaceChildren(
      ...others.map((other) => chip("plain", `Party ${cursor.party} sees the same in ${other}`)),
    );
  });
  const svg = diagram(cursor, name, {
    width: 700,
    roundsShown: 8,
    underlay: (frame) => linkFrames(frame, name, links),
  });
  const drawn = figure(name, svg, twins, html("div", { class: "aside" }, inspector(cursor)));
  drawn.classList.add("execution");
  drawn
    .querySelector("h2")
    ?.after(chip(run.verdicts.failed ? "violated" : "holds", runHeadline(cursor.execution)));
  svg.before(html("p", { class: "muted summary" }, `${capitalized(summary)}.`));
  return drawn;
}

/**
 * @param {LowerBoundData} data
 * @returns {HTMLElement[]}
 */
function linkedExecutions({ executions, steps }) {
  const links = viewLinks(steps);
  const cursors = executions.map(({ run }) => new Cursor(new Execution(run)));
  const cards = executions.map((execution, index) =>
    executionCard(execution, cursors[index], links),
  );
  const longest = cursors.reduce((best, next) =>
    next.execution.lastRound > best.execution.lastRound ? next : best,
  );
  const grid = html("div", { class: "charts" }, ...cards);
  moveTogether(cursors);

  const buttons = links.map((link) => button(link.claim, () => follow(link)));
  /** @type {(link: ViewLink) => void} */
  const follow = (link) => {
    const pair = executions.flatMap(({ name }, index) =>
      link.executions.includes(name) ? [index] : [],
    );
    grid.replaceChildren(...new Set([...pair.map((index) => cards[index]), ...cards]));
    buttons.forEach((each, index) => each.setAttribute("aria-pressed", `${links[index] === link}`));
    const [party] = link.parties;
    const decided = d3.min(pair, (index) => cursors[index].execution.lane(party).decision?.round);
    longest.moveTo({ party, round: Math.min(link.until, decided ?? Infinity) });
  };
  if (links.length > 0) follow(links[0]);
  else longest.moveTo({});

  const controls = card(
    "Indistinguishable views",
    html(
      "p",
      { class: "muted" },
      "A frame marks a view that is equal in another execution. Choose a link to put its two side by side.",
    ),
    html("div", { class: "controls" }, ...buttons),
    html(
      "div",
      { class: "controls" },
      roundStepper(longest),
      partyPicker(longest, longest.execution.parties.length),
    ),
  );
  return [controls, grid];
}

/**
 * @param {LowerBoundData} data
 * @returns {HTMLElement[]}
 */
export function lowerBoundPage(data) {
  const { bound, protocol, violation, parties, steps } = data;
  const inconclusive = data.verdict === "inconclusive";
  const played = inconclusive
    ? "Inconclusive: an execution left the theorem's model"
    : `${protocol} survives this construction`;
  const unbroken = parties === null ? "No sizes fit, so nothing ran" : played;
  const unbrokenTone = inconclusive ? "plain" : "holds";
  const top = banner({
    tone: violation ? "violated" : unbrokenTone,
    headline: violation ? `${protocol} is broken in ${violation.execution}` : unbroken,
    setting: `${bound.statement} Source: ${bound.source}.`,
    details: [html("p", {}, violation?.story ?? data.conclusion)],
    figures: [
      [formatNumber(data.rho), "rho"],
      [formatNumber(bound.threshold), "threshold"],
      [parties === null ? "–" : formatNumber(parties), "parties"],
    ],
  });
  if (parties === null) return [top];
  const rows = steps.map(({ claim, holds, evidence }, index) => [
    `${index + 1}`,
    claim,
    holds ? chip("holds", "holds") : chip("violated", "fails"),
    evidence,
  ]);
  const drawable = data.executions.every(({ run }) => run.rounds.length > 0);
  return [
    top,
    ...(drawable ? linkedExecutions(data) : []),
    card(
      "The proof, checked on the recorded views",
      table(["Step", "Claim", "Result", "Evidence"], rows),
    ),
  ];
}
