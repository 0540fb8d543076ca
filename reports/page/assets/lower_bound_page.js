// The page of `lower-bound`: a proof's executions side by side, with their equal views linked.
import * as d3 from "d3";
import { banner, chip, claimNotice } from "./banner.js";
import { corruptRoundsList } from "./corrupt_messages.js";
import { Cursor } from "./cursor.js";
import { diagram } from "./diagram.js";
import { button, card, html, table } from "./dom.js";
import { Execution } from "./execution.js";
import { figure } from "./figure.js";
import { formatNumber } from "./format.js";
import { inspector } from "./inspector.js";
import {
  executionCaption,
  linkCaption,
  linkFrames,
  tellingLink,
  viewLinks,
} from "./lower_bound_links.js";
import { lowerBoundSlides } from "./lower_bound_slides.js";
import { isPresenting } from "./presentation.js";
import { runHeadline } from "./run_verdict.js";
import { partyPicker, roundStepper } from "./stepper.js";

/** @typedef {import("./lower_bound_links.js").ViewLink} ViewLink */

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
    width: 600,
    roundsShown: 9,
    lanesHeight: 160,
    underlay: (frame) => linkFrames(frame, name, links),
  });
  const drawn = figure(
    name,
    svg,
    twins,
    html(
      "div",
      { class: "aside" },
      html("div", { class: "account" }, corruptRoundsList(cursor, 4), inspector(cursor)),
    ),
  );
  drawn.classList.add("execution");
  drawn
    .querySelector("h2")
    ?.after(chip(run.verdicts.failed ? "violated" : "holds", runHeadline(cursor.execution)));
  svg.before(html("p", { class: "muted summary" }, executionCaption(summary, cursor.execution)));
  return drawn;
}

/**
 * @param {LowerBoundData} data
 * @returns {HTMLElement[]}
 */
function linkedExecutions({ executions, steps, violation }) {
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

  const caption = html("p", { class: "caption" });
  const buttons = links.map((link) => button(link.claim, () => follow(link)));
  /** @type {(link: ViewLink) => void} */
  const follow = (link) => {
    const pair = executions.flatMap(({ name }, index) =>
      link.executions.includes(name) ? [index] : [],
    );
    grid.replaceChildren(...new Set([...pair.map((index) => cards[index]), ...cards]));
    buttons.forEach((each, index) => each.setAttribute("aria-pressed", `${links[index] === link}`));
    caption.textContent = linkCaption(link, cursors[pair[0]].execution);
    const [party] = link.parties;
    const decided = d3.min(pair, (index) => cursors[index].execution.lane(party).decision?.round);
    longest.moveTo({ party, round: Math.min(link.until, decided ?? Infinity) });
  };
  if (links.length > 0) follow(tellingLink(links, violation));
  else longest.moveTo({});

  const controls = html(
    "section",
    { class: "card links", "aria-label": "Indistinguishable views" },
    html("div", { class: "controls" }, ...buttons, roundStepper(longest)),
    html(
      "div",
      { class: "controls" },
      caption,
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
  /** @type {import("./banner.js").Banner} */
  const verdict = {
    tone: violation ? "violated" : unbrokenTone,
    headline: violation ? `${protocol} is broken in ${violation.execution}` : unbroken,
    setting: `${bound.statement} Source: ${bound.source}.`,
    notice: claimNotice(protocol, formatNumber(data.rho), data.exceeded_claim),
    details: [html("p", {}, violation?.story ?? data.conclusion)],
    figures: [
      [formatNumber(data.rho), "rho"],
      [formatNumber(bound.threshold), "threshold"],
      [parties === null ? "–" : formatNumber(parties), "parties"],
    ],
  };
  const drawable = data.executions.every(({ run }) => run.rounds.length > 0);
  if (parties !== null && drawable && isPresenting()) return lowerBoundSlides(data, verdict);
  const top = banner(verdict);
  top.classList.add("compact");
  if (parties === null) return [top];
  const rows = steps.map(({ claim, holds, evidence }, index) => [
    `${index + 1}`,
    claim,
    holds ? chip("holds", "holds") : chip("violated", "fails"),
    evidence,
  ]);
  return [
    top,
    ...(drawable ? linkedExecutions(data) : []),
    card(
      "The proof, checked on the recorded views",
      table(["Step", "Claim", "Result", "Evidence"], rows),
    ),
  ];
}
