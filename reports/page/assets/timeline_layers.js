// The layers of an event-driven space-time diagram.
import * as d3 from "d3";
import {
  corruptionMark,
  corruptLifelines,
  corruptLook,
  decisionMark,
  haltMark,
  messageLines,
  sleepLines,
  valueSign,
} from "./diagram_marks.js";
import { label, shape } from "./dom.js";
import { keyed } from "./legend.js";
import { CORRUPT, INK, MUTED, seriesColour, valueColour } from "./palette.js";
import { groupedBy } from "./rows.js";
import {
  awakeLines,
  diamondOutline,
  TURN_CAUSES,
  turnLook,
  turnMarks,
  viewLines,
  viewMark,
} from "./timeline_marks.js";

/**
 * The part of an execution that is in sight, and where it is drawn.
 * @typedef {object} Sight
 * @property {import("./timeline.js").Timeline} timeline
 * @property {number[]} parties from top to bottom
 * @property {number} laneHeight
 * @property {(time: number) => number} x
 * @property {(party: number) => number} y beyond the edge for a party that is out of sight
 * @property {[number, number]} across
 * @property {[number, number]} down
 */

const MOST_MESSAGE_LINES = 3000;
const LEAST_HEIGHT_FOR_NAMES = 9;
const LEAST_HEIGHT_FOR_DETAIL = 18;

/**
 * @param {Sight} sight
 * @returns {import("./timeline.js").Moment[]}
 */
function momentsInSight({ timeline: { moments, first, span }, parties }) {
  return parties.flatMap((party) =>
    moments[party].filter(({ at }) => at >= first && at <= first + span),
  );
}

/**
 * @param {Sight} sight
 * @returns {SVGGElement}
 */
export function lifelineLayer({ timeline, parties, laneHeight, x, y }) {
  let [awake, asleep, corrupt] = ["", "", ""];
  const last = Math.min(timeline.end, timeline.data.timeline.until ?? Infinity);
  const gap = Math.min(1.5, laneHeight / 8);
  for (const party of parties) {
    const { sleeps, turns, corrupt_from: fell } = timeline.fates[party];
    const stop = turns.find(({ halts }) => halts)?.at ?? timeline.end;
    const end = Math.min(stop, fell ?? Infinity, last);
    const stretch = (/** @type {number} */ from, /** @type {number} */ to, shift = 0) =>
      from < to ? `M${x(from)},${y(party) + shift}H${x(to)}` : "";
    let woke = 0;
    for (const [from, until] of sleeps) {
      awake += stretch(woke, Math.min(from, end));
      asleep += stretch(from, Math.min(until, end));
      woke = until;
    }
    awake += stretch(woke, end);
    if (fell !== undefined) corrupt += stretch(fell, last, -gap) + stretch(fell, last, gap);
  }
  const width = Math.min(2.8, laneHeight / 5);
  return shape(
    "g",
    { fill: "none" },
    awakeLines(awake, width),
    sleepLines(asleep, Math.min(1.5, laneHeight)),
    corruptLifelines(corrupt, Math.min(1, width)),
  );
}

/**
 * The message that set off each turn. Of very many, an even share of the correct ones is drawn.
 * @param {Sight} sight
 * @param {number[]} kinds
 * @returns {SVGGElement}
 */
export function triggerLayer({ timeline, parties, x, y }, kinds) {
  const { fates, first, span } = timeline;
  const lines = parties.flatMap((party) =>
    fates[party].turns.flatMap(({ at, from = party, sent = 0, kind = 0 }) => {
      if (from === party || at < first || sent > first + span) return [];
      const look = sent >= (fates[from].corrupt_from ?? Infinity) ? -1 : kinds.indexOf(kind);
      return { look, d: `M${x(sent)},${y(from)}L${x(at)},${y(party)}` };
    }),
  );
  const stride = Math.ceil(lines.length / MOST_MESSAGE_LINES);
  const drawn = lines.filter(({ look }, index) => look < 0 || index % stride === 0);
  const strength = Math.max(0.1, Math.min(0.6, 4.5 / Math.sqrt(drawn.length)));
  const paths = [...groupedBy(drawn, ({ look }) => look)].map(([look, alike]) =>
    messageLines(
      alike.map(({ d }) => d).join(""),
      look < 0
        ? corruptLook()
        : { colour: seriesColour(look), meaning: timeline.texts[kinds[look]] },
      look < 0 ? Math.min(0.9, 2 * strength) : strength,
    ),
  );
  return shape("g", {}, ...paths);
}

/**
 * @param {Sight} sight
 * @returns {SVGGElement}
 */
export function viewLayer(sight) {
  const { timeline, laneHeight, x, y, down } = sight;
  const entering = timeline.moments.flat().filter(({ entersView }) => entersView);
  const starts = [...groupedBy(entering, ({ view }) => view)]
    .map(([view, moments]) => ({ view, left: x(d3.min(moments, ({ at }) => at) ?? 0) }))
    .sort((a, b) => a.left - b.left);
  const layer = shape(
    "g",
    {},
    viewLines(starts.map(({ left }) => `M${left},${down[0] - 28}V${down[1]}`).join("")),
  );
  let free = -Infinity;
  for (const { view, left } of starts) {
    if (left < free) continue;
    layer.append(label(left + 3, down[0] - 22, `view ${view}`, { "font-size": 10, fill: MUTED }));
    free = left + 46;
  }
  for (const { party, at, view, entersView } of momentsInSight(sight)) {
    if (entersView && (laneHeight >= LEAST_HEIGHT_FOR_DETAIL || party === timeline.party))
      layer.append(viewMark(x(at), y(party), view));
  }
  return layer;
}

/**
 * @param {Sight} sight
 * @returns {SVGGElement}
 */
export function turnLayer(sight) {
  const { timeline, laneHeight, x, y } = sight;
  const size = Math.max(0.22, Math.min(1, laneHeight / 16));
  const moments = momentsInSight(sight);
  const causeOf = (/** @type {import("./timeline.js").Moment} */ { turns }) =>
    TURN_CAUSES.find((cause) => turns.some((turn) => turn.cause === cause)) ?? "start";
  const marks = (/** @type {typeof moments} */ some, /** @type {number} */ scale) =>
    [...groupedBy(some, causeOf)].map(([cause, alike]) => {
      const outlines = alike.map(({ party, at }) =>
        turnLook(cause).outline(x(at), y(party), 4 * scale),
      );
      return turnMarks(cause, outlines.join(""), scale);
    });
  const halts = moments
    .filter(({ turns }) => turns.some((turn) => turn.halts))
    .map(({ party, at }) => `M${x(at) + 12 * size},${y(party) - 7 * size}v${14 * size}`);
  return shape(
    "g",
    {},
    haltMark(halts.join(""), size),
    ...marks(
      moments.filter(({ party }) => party !== timeline.party),
      size,
    ),
    ...marks(
      moments.filter(({ party }) => party === timeline.party),
      1,
    ),
  );
}

/**
 * Decisions, and corruptions during the run.
 * @param {Sight} sight
 * @returns {SVGGElement}
 */
export function fateLayer({ timeline, parties, laneHeight, x, y }) {
  const layer = shape("g");
  /** @type {Map<string, string>} */
  const small = new Map();
  for (const party of parties) {
    const { decision, corrupt_from: fell } = timeline.fates[party];
    const isDetailed = laneHeight >= LEAST_HEIGHT_FOR_DETAIL || party === timeline.party;
    const put = (/** @type {number} */ time, /** @type {SVGElement} */ mark, scale = 1) =>
      layer.append(
        shape("g", { transform: `translate(${x(time)},${y(party)})scale(${scale})` }, mark),
      );
    if (fell) put(fell, corruptionMark(), isDetailed ? 0.8 : 0.4);
    if (!decision) continue;
    if (isDetailed) {
      put(decision.time, decisionMark(decision.value, 10));
    } else {
      const outline = diamondOutline(x(decision.time), y(party), Math.max(2.2, laneHeight / 2));
      small.set(decision.value, (small.get(decision.value) ?? "") + outline);
    }
  }
  for (const [value, d] of small) {
    const marks = shape("path", { d, fill: valueColour(value), class: "decisions" });
    layer.prepend(keyed(marks, `decides ${valueSign(value)}`, () => decisionMark(value, 10)));
  }
  return layer;
}

/**
 * Names on the left and outcomes on the right, for as many lanes as have room.
 * @param {Sight} sight
 * @returns {SVGGElement}
 */
export function laneNameLayer({ timeline, parties, laneHeight, y, across }) {
  const everyLane = laneHeight >= LEAST_HEIGHT_FOR_NAMES;
  const stride = everyLane ? 1 : d3.tickStep(0, parties.length, 10);
  const layer = shape("g", {
    "font-size": laneHeight >= LEAST_HEIGHT_FOR_DETAIL || !everyLane ? 11 : 9,
  });
  parties.forEach((party, lane) => {
    const chosen = party === timeline.party;
    const isClear = everyLane || Math.abs(y(party) - y(timeline.party)) > 12;
    if (!chosen && (lane % stride !== 0 || !isClear)) return;
    const corrupt = timeline.isCorrupt(party);
    const name = `Party ${party}${party === timeline.data.leader ? ", leader" : ""}`;
    layer.append(
      label(6, y(party), name, {
        "font-weight": chosen ? 700 : 400,
        fill: corrupt ? CORRUPT : INK,
      }),
    );
    if (!chosen && !everyLane) return;
    const value = timeline.fates[party].decision?.value;
    const open = corrupt ? "corrupt" : "undecided";
    layer.append(
      label(across[1] + 14, y(party), value === undefined ? open : `decides ${valueSign(value)}`, {
        fill: value === undefined ? MUTED : valueColour(value),
      }),
    );
  });
  return layer;
}
