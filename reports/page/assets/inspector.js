// What the chosen party knew in the chosen round, and why it did or did not decide.
import { html, inspectorPanel, table } from "./dom.js";
import { countedParties, formatNumber, formatParties } from "./format.js";

/** @typedef {import("./cursor.js").Cursor} Cursor */
/** @typedef {import("./execution.js").Step} Step */

/**
 * @param {Cursor} cursor
 * @returns {string}
 */
function partyTraits({ execution, party }) {
  const { platform, leader } = execution.data;
  const lane = execution.lane(party);
  const twins = execution.parties.filter(
    (other) => other !== party && execution.lane(other) === lane,
  );
  const { corrupted } = lane;
  const lag = execution.data.clock_lags?.[party];
  const moment = corrupted?.after_step ? "after the step of" : "from the start of";
  const role = lane.corrupt ? "Corrupt" : "Correct";
  return [
    corrupted ? `Corrupt ${moment} round ${corrupted.round}` : role,
    party === leader && "the leader",
    lane.input !== undefined && `input ${lane.input}`,
    platform && `at ${platform.sites[platform.site_of[party]].name}`,
    lag && `clock ${execution.duration(lag)} behind`,
    twins.length > 0 && `same history as ${formatParties(twins, 3)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/**
 * @param {Cursor} cursor
 * @param {Step} step
 * @returns {string[]}
 */
function roundRemarks({ execution, party, round }, step) {
  const { delta, fallback_start: start } = execution.data;
  const { decision, fallback_input: input } = execution.lane(party);
  const instant = (/** @type {number} */ offset) => execution.duration(round * delta + offset);
  const remarks = step.naps
    .filter(([from, to]) => to - from < delta)
    .map(([from, to]) => `Asleep from ${instant(from)} to ${instant(to)}.`);
  if (round === start && input !== undefined) remarks.push(`Enters the fallback with ${input}.`);
  if (decision?.round === round && execution.hasClock()) {
    remarks.unshift(`The decision comes after ${execution.duration(decision.time)}.`);
  }
  return remarks;
}

/**
 * @param {Histories["tests"]} tests
 * @returns {HTMLElement}
 */
export function testList(tests) {
  const items = tests.map(([text, passed]) => {
    const sign = html(
      "b",
      { role: "img", "aria-label": passed ? "passed" : "failed" },
      passed ? "✓" : "✗",
    );
    return html("li", { class: passed ? "holds" : "violated" }, sign, text);
  });
  return html("ul", { class: "tests" }, ...items);
}

/**
 * What is new since the party's last step comes first.
 * @param {Cursor} cursor
 * @param {Step} step
 * @returns {HTMLElement[]}
 */
function factsKnown({ execution, party, round }, { facts }) {
  if (facts === null) return [];
  const heading = html("h3", {}, "What it knew");
  if (facts.length === 0) return [heading, html("p", {}, "No message yet.")];
  let earlier = null;
  for (let past = round - 1; past >= 0 && !earlier; past--)
    earlier = execution.step(party, past).facts;
  const old = new Set(earlier);
  const ordered = [
    ...facts.filter((fact) => !old.has(fact)),
    ...facts.filter((fact) => old.has(fact)),
  ];
  const rows = ordered.map((fact) => {
    const [subject, count, signers] = execution.histories.facts[fact];
    const badge = !old.has(fact) && html("small", { class: "new" }, "new");
    return [
      html("span", {}, subject, " ", badge),
      html("b", {}, formatNumber(count)),
      html("small", {}, signers),
    ];
  });
  return [heading, table(["Message", "Signers", "Who"], rows)];
}

/**
 * @param {Cursor} cursor
 * @param {Step} step
 * @returns {HTMLElement[]}
 */
function messagesSent({ execution, party, round }, { sent }) {
  if (sent.length === 0) return [];
  const falls = execution.lane(party).corrupted?.round === round;
  const items = sent.map(({ kind, value, weight, lag, audience, corrupt }) =>
    html(
      "li",
      {},
      html("b", {}, `${kind} ${value}`.trim()),
      ` to ${audience === null ? "everyone" : formatParties(execution.members(audience))}`,
      weight > 0 && `, carrying messages of ${countedParties(weight)}`,
      falls && corrupt && ", once corrupt",
      lag > 1 && `, held until round ${round + lag}`,
    ),
  );
  return [html("h3", {}, "What it sent"), html("ul", {}, ...items)];
}

/**
 * @param {Cursor} cursor
 * @returns {HTMLElement}
 */
export function inspector(cursor) {
  const panel = inspectorPanel("The chosen party");
  cursor.watch(() => {
    const step = cursor.execution.step(cursor.party, cursor.round);
    const conduct = html(
      "div",
      {},
      html("h2", {}, `Party ${cursor.party} in round ${cursor.round}`),
      html("p", { class: "muted" }, partyTraits(cursor)),
      html(
        "p",
        { class: "note" },
        html("b", {}, step.note),
        " ",
        roundRemarks(cursor, step).join(" "),
      ),
      step.tests.length > 0 && html("h3", {}, "Why"),
      testList(step.tests),
      ...messagesSent(cursor, step),
    );
    panel.replaceChildren(
      conduct,
      html("div", { class: "knowledge" }, ...factsKnown(cursor, step)),
    );
  });
  return panel;
}
