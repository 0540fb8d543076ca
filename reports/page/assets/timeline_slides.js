// An event-driven execution, played instant by instant.
import * as d3 from "d3";
import { corruptInTime, corruptLine } from "./corrupt_messages.js";
import { html } from "./dom.js";
import { capitalized, formatParties } from "./format.js";
import { groupedBy } from "./rows.js";
import { instantText } from "./run_clock.js";
import { runPreamble } from "./run_preamble.js";
import { slides } from "./slides.js";
import { Timeline } from "./timeline.js";
import { timelineDiagram } from "./timeline_diagram.js";

const MOST_INSTANTS_PLAYED = 40;

/**
 * @param {Timeline} timeline
 * @returns {number[]} those at which something happens; of very many, an even share
 */
function playedInstants({ moments, fates }) {
  const times = [
    ...moments.flat().map(({ at }) => at),
    ...fates.flatMap(({ decision }) => decision?.time ?? []),
  ];
  const all = [...new Set([0, ...times])].sort(d3.ascending);
  const stride = Math.ceil(all.length / MOST_INSTANTS_PLAYED);
  return all.filter((_, index) => index % stride === 0 || index === all.length - 1);
}

/**
 * @param {Timeline} whole
 * @param {number} now
 * @returns {Timeline} what has happened by then, on the same axis, with the latest turn chosen
 */
function timelineUntil(whole, now) {
  const { data } = whole;
  const parties = whole.fates.map(({ turns, decision, corrupt_from: fell, ...rest }) => ({
    ...rest,
    turns: turns.filter(({ at }) => at <= now),
    decision: decision && decision.time <= now ? decision : undefined,
    corrupt_from: (fell ?? Infinity) <= now ? fell : undefined,
  }));
  const listed = data.corrupt_messages.listed.filter(({ at }) => at <= now);
  const part = new Timeline({
    ...data,
    timeline: { ...data.timeline, parties, until: now },
    corrupt_messages: { ...data.corrupt_messages, listed },
  });
  const latest = (/** @type {number} */ party) => part.moments[party].at(-1)?.at ?? -1;
  part.party = d3.scan(part.parties, (a, b) => latest(b) - latest(a)) ?? 0;
  part.place = Math.max(part.moments[part.party].length - 1, 0);
  part.kinds = whole.kinds;
  part.end = whole.end;
  part.span = whole.span;
  part.first = Math.max(0, now - whole.span / 1.04);
  return part;
}

/**
 * @param {Timeline} timeline
 * @param {(time: number) => boolean} isNew
 * @returns {{decisions: HTMLElement[], others: HTMLElement[]}} what correct parties do, a line for all that do alike
 */
function deedLines({ fates, texts }, isNew) {
  const deeds = fates.flatMap(({ turns, decision }, party) => {
    const own = turns.filter(({ at, cause }) => isNew(at) && cause !== "adversary");
    const words = own.flatMap(({ cause, sends = [] }) => [
      ...(cause === "timer" ? ["a timer runs out"] : []),
      ...sends.map((text) => `sends ${texts[text]}`),
    ]);
    if (decision && isNew(decision.time)) words.push(`decides ${decision.value}`);
    return [...new Set(words)].map((deed) => ({ party, deed }));
  });
  const lines = [...groupedBy(deeds, ({ deed }) => deed)].map(([deed, alike]) => {
    const ids = formatParties(
      alike.map(({ party }) => party),
      3,
    );
    const who = alike.length > 1 ? `Each of ${ids}` : `Party ${ids}`;
    const look = { class: deed.startsWith("decides") ? "deciding" : undefined };
    return html("li", look, `${who}: `, html("b", {}, deed));
  });
  return {
    decisions: lines.filter(({ className }) => className),
    others: lines.filter(({ className }) => !className),
  };
}

/**
 * @param {Timeline} timeline
 * @param {import("./banner.js").Banner} verdict
 * @returns {HTMLElement[]}
 */
export function timelineSlides(timeline, verdict) {
  const { data, parties } = timeline;
  const instants = playedInstants(timeline);
  const corrupt = corruptInTime(data);
  const title = "Space-time diagram";
  return slides({
    ...runPreamble(data, parties.length, verdict, (party) => timeline.isCorrupt(party)),
    count: instants.length,
    slide(step) {
      const now = instants[step];
      const isNew = (/** @type {number} */ time) =>
        time > (instants[step - 1] ?? -1) && time <= now;
      const { decisions, others } = deedLines(timeline, isNew);
      const attack = corrupt.filter(({ at }) => isNew(at)).map((sending) => corruptLine(sending));
      const lines = [...decisions, ...attack, ...others];
      if (lines.length === 0) lines.push(html("li", {}, "Nobody sends or decides."));
      return {
        name: capitalized(instantText(data, now)),
        pictures: [timelineDiagram(timelineUntil(timeline, now), title)],
        lines,
      };
    },
    finale: () => [timelineDiagram(timeline, title)],
  });
}
