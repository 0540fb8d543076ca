// What set off the chosen party's turn, what it did in it, and which messages led there.
import { html, inspectorPanel, table } from "./dom.js";
import { counted } from "./format.js";
import { testList } from "./inspector.js";
import { durationText, instantText } from "./run_clock.js";

/** @typedef {import("./timeline.js").Timeline} Timeline */

const MOST_CAUSES_LISTED = 8;
const MOST_TURNS_LISTED = 30;

/**
 * @param {Timeline} timeline
 * @returns {string}
 */
function standingOf({ data, fates, party }) {
  const { corrupt_from: fell, input, decision } = fates[party];
  const lag = data.clock_lags?.[party];
  const role = fell === undefined ? "Correct" : "Corrupt";
  return [
    fell ? `Corrupt from ${instantText(data, fell)}` : role,
    party === data.leader && "the leader",
    input !== undefined && `input ${input}`,
    data.platform && `at ${data.platform.sites[data.platform.site_of[party]].name}`,
    lag && `clock ${durationText(data, lag)} behind`,
    decision && `decides ${decision.value} at ${instantText(data, decision.time)}`,
    !decision && fell === undefined && "never decides",
  ]
    .filter(Boolean)
    .join(" · ");
}

/**
 * @param {Timeline} timeline
 * @param {Turn} turn
 * @returns {[string, string]} what set it off, and where that came from
 */
function causeWords({ data, texts, party }, { cause, trigger, from, sent = 0, kind = 0, signer }) {
  const what = trigger === undefined ? "" : texts[trigger];
  const inside = signer === undefined ? "" : `${signer}, inside the ${texts[kind]} of party `;
  const source =
    from === party && !inside
      ? "itself."
      : `party ${inside}${from}, sent at ${instantText(data, sent)}.`;
  /** @type {Record<Turn["cause"], [string, string]>} */
  const words = {
    start: ["Starts.", ""],
    wake: ["Has read all that came while it slept.", ""],
    message: [`Gets ${what}.`, `From ${source}`],
    quorum: [`Has a quorum: ${what}.`, `The last is from ${source}`],
    timer: [`Its ${what} runs out.`, ""],
    adversary: ["The adversary acts for it.", ""],
  };
  return words[cause];
}

/**
 * @param {Timeline} timeline
 * @param {Turn} turn
 * @param {number} viewBefore
 * @returns {HTMLElement}
 */
function turnAccount(timeline, turn, viewBefore) {
  const { texts, fates, party } = timeline;
  const { value, grade } = fates[party].decision ?? {};
  const [cause, source] = causeWords(timeline, turn);
  const deeds = [
    turn.decides && ["Decides", grade === undefined ? value : `${value} with grade ${grade}`],
    (turn.view ?? 0) > viewBefore && ["Enters", `view ${turn.view}`],
    ...(turn.sends ?? []).map((text) => ["Sends", texts[text]]),
    turn.halts && ["Halts", ""],
  ];
  return html(
    "div",
    {},
    html("p", { class: "note" }, html("b", {}, cause), " ", source),
    testList((turn.tests ?? []).map(([text, passed]) => [texts[text], passed])),
    html(
      "ul",
      { class: "deeds" },
      ...deeds.map((deed) => deed && html("li", {}, html("b", {}, deed[0]), ` ${deed[1]}`)),
    ),
  );
}

/**
 * @param {Timeline} timeline
 * @returns {import("./dom.js").Child[]}
 */
function causeTable(timeline) {
  const causes = timeline.causes();
  if (causes.length === 0) return [];
  const rows = causes
    .slice(0, MOST_CAUSES_LISTED)
    .reverse()
    .map(({ from, sent, kind, to }) => [
      kind,
      `${from} → ${to.party}`,
      durationText(timeline.data, to.at - sent),
    ]);
  const earlier = causes.length - rows.length;
  return [
    html("h3", {}, "What led to it"),
    earlier > 0 &&
      html("p", { class: "muted" }, `${counted(earlier, "earlier message")}, and then:`),
    table(["Message", "Parties", "Until acted on"], rows),
  ];
}

/**
 * @param {Timeline} timeline
 * @returns {import("./dom.js").Child[]}
 */
function momentAccount(timeline) {
  const { data, party, place, moments } = timeline;
  const moment = timeline.moment();
  if (!moment) return [html("p", { class: "note" }, "It sends, tests and decides nothing here.")];
  const { turns } = moment;
  const before = place > 0 ? moments[party][place - 1].view : 0;
  const isLast = place === moments[party].length - 1 && data.timeline.until === undefined;
  const waits = isLast && !timeline.fates[party].decision && !timeline.isCorrupt(party);
  return [
    ...turns
      .slice(0, MOST_TURNS_LISTED)
      .map((turn, index) =>
        turnAccount(timeline, turn, index > 0 ? (turns[index - 1].view ?? 0) : before),
      ),
    turns.length > MOST_TURNS_LISTED &&
      html("p", {}, `And ${counted(turns.length - MOST_TURNS_LISTED, "more turn")}.`),
    waits && html("p", {}, `This is its last turn. --explain ${party} tells what it still lacked.`),
    ...causeTable(timeline),
  ];
}

/**
 * @param {Timeline} timeline
 * @returns {HTMLElement}
 */
export function timelineInspector(timeline) {
  const panel = inspectorPanel("The chosen party");
  timeline.watch(() => {
    const moment = timeline.moment();
    const when = moment ? ` at ${instantText(timeline.data, moment.at)}` : "";
    panel.replaceChildren(
      html(
        "div",
        {},
        html("h2", {}, `Party ${timeline.party}${when}`),
        html("p", { class: "muted" }, standingOf(timeline)),
        ...momentAccount(timeline),
      ),
    );
  });
  return panel;
}
