// A round protocol's execution, played round by round.
import { corruptInRound, corruptLine, namedParties } from "./corrupt_messages.js";
import { Cursor } from "./cursor.js";
import { diagram } from "./diagram.js";
import { html } from "./dom.js";
import { everCorrupt } from "./execution.js";
import { capitalized } from "./format.js";
import { groupedBy } from "./rows.js";
import { runPreamble } from "./run_preamble.js";
import { runVerdict } from "./run_verdict.js";
import { slides } from "./slides.js";
import { decisionsInOrder, violationOf } from "./violation.js";

/** @typedef {import("./execution.js").Execution} Execution */

/**
 * @param {Execution} execution
 * @param {number[]} parties
 * @returns {string} to start a sentence; a group's name stays as its scenario spells it
 */
function subjectOf(execution, parties) {
  const name = namedParties(execution, parties);
  return execution.groupsMaking(parties).length > 0 ? name : capitalized(name);
}

/**
 * @param {Execution} execution
 * @param {number} round
 * @returns {HTMLElement[]} who decides what, and by which test
 */
function decisionLines(execution, round) {
  const made = decisionsInOrder(execution).filter((decision) => decision.round === round);
  return [...groupedBy(made, ({ value }) => value)].map(([value, alike]) => {
    const parties = alike.map(({ party }) => party).sort((a, b) => a - b);
    const reason = execution
      .step(parties[0], round)
      .tests.filter(([, passed]) => passed)
      .at(-1)?.[0];
    const who = subjectOf(execution, parties);
    return html(
      "li",
      { class: "deciding" },
      html("b", {}, `${who} ${parties.length > 1 ? "decide" : "decides"} ${value}`),
      reason && html("small", {}, `Party ${parties[0]}: ${reason}`),
    );
  });
}

/**
 * @param {Execution} execution
 * @param {number} round
 * @returns {HTMLElement[]}
 */
function correctSendLines(execution, round) {
  const sent = (/** @type {number} */ party) => {
    const own = execution.step(party, round).sent.filter(({ corrupt }) => !corrupt);
    return [...new Set(own.map(({ kind, value }) => `${kind} ${value}`.trim()))].join(", ");
  };
  return [...groupedBy(execution.parties, sent)]
    .filter(([what]) => what)
    .map(([what, parties]) => {
      const who = subjectOf(execution, parties);
      return html(
        "li",
        {},
        `${who} ${parties.length > 1 ? "send" : "sends"} `,
        html("b", {}, what),
      );
    });
}

/**
 * @param {Execution} execution
 * @returns {number} after it, nothing bears on the verdict
 */
export function lastTellingRound(execution) {
  const decided = decisionsInOrder(execution).at(-1)?.round ?? execution.lastRound;
  return Math.min(Math.max(decided, violationOf(execution)?.round ?? 0), execution.lastRound);
}

/**
 * @param {Execution} execution
 * @returns {HTMLElement[]}
 */
export function roundSlides(execution) {
  const cursor = new Cursor(execution, true);
  const last = lastTellingRound(execution);
  const decisions = decisionsInOrder(execution);
  const svg = diagram(cursor, "Space-time diagram", {
    width: 580,
    roundsShown: 8,
    lanesHeight: 190,
  });
  const showRound = (/** @type {number} */ round) => {
    // Where the lanes do not all fit, those that decide come into sight.
    const party = decisions.filter((decision) => decision.round <= round).at(-1)?.party ?? 0;
    cursor.moveTo({ party, round });
    return [svg];
  };
  return slides({
    ...runPreamble(execution.data, execution.parties.length, runVerdict(execution), (party) =>
      everCorrupt(execution.lane(party)),
    ),
    count: last + 1,
    slide(round) {
      const lines = [
        ...decisionLines(execution, round),
        ...corruptInRound(execution, round).map((sending) => corruptLine(sending)),
        ...correctSendLines(execution, round),
      ];
      if (lines.length === 0) lines.push(html("li", {}, "Nobody sends or decides."));
      return { name: `Round ${round}`, pictures: showRound(round), lines };
    },
    finale: () => showRound(last),
  });
}
