// A lower bound, played pair by pair and round by round.
import * as d3 from "d3";
import { corruptInRound, corruptLine } from "./corrupt_messages.js";
import { Cursor } from "./cursor.js";
import { diagram } from "./diagram.js";
import { html } from "./dom.js";
import { Execution } from "./execution.js";
import { countedParties, formatNumber } from "./format.js";
import {
  executionCaption,
  linkCaption,
  linkFrames,
  tellingLink,
  viewLinks,
} from "./lower_bound_links.js";
import { lastTellingRound } from "./round_slides.js";
import { firstLines, slides } from "./slides.js";

/** @typedef {import("./lower_bound_links.js").ViewLink} ViewLink */
/** @typedef {{name: string, summary: string, execution: Execution}} Played */

/**
 * @param {Played} played
 * @param {ViewLink | undefined} link
 * @param {number} round
 * @returns {HTMLElement}
 */
function projectedExecution({ name, summary, execution }, link, round) {
  const cursor = new Cursor(execution, true);
  const [party = 0] = link?.parties ?? [];
  cursor.moveTo({ party, round });
  // Many lanes make a tall picture, which is shrunk to fit. A wider one then fills its place.
  const width = 480 + 30 * Math.max(0, Math.min(cursor.rows.length, cursor.rowsShown) - 5);
  const svg = diagram(cursor, name, {
    width,
    roundsShown: Math.floor((width - 200) / 50),
    lanesHeight: 125,
    underlay: (frame) => linkFrames(frame, name, link ? [link] : []),
  });
  const attack = corruptInRound(execution, cursor.round).map((sending) => corruptLine(sending));
  return html(
    "figure",
    { "aria-label": name },
    html("figcaption", {}, html("b", {}, name), executionCaption(summary, execution)),
    svg,
    html("ul", {}, ...firstLines(attack, 3)),
  );
}

/**
 * @param {LowerBoundData} data
 * @param {import("./banner.js").Banner} verdict
 * @returns {HTMLElement[]}
 */
export function lowerBoundSlides(data, verdict) {
  const all = data.executions.map(({ run, ...rest }) => ({
    ...rest,
    execution: new Execution(run),
  }));
  const links = viewLinks(data.steps);
  const pairOf = (/** @type {ViewLink | undefined} */ link) =>
    link ? all.filter(({ name }) => link.executions.includes(name)) : all.slice(0, 2);
  const lastOf = (/** @type {ViewLink | undefined} */ link) =>
    Math.max(...pairOf(link).map(({ execution }) => lastTellingRound(execution)));
  const steps = (links.length > 0 ? links : [undefined]).flatMap((link) =>
    d3.range(Math.min(link?.until ?? Infinity, lastOf(link)) + 1).map((round) => ({ link, round })),
  );
  /** @type {(link: ViewLink | undefined, round: number) => HTMLElement[]} */
  const pictures = (link, round) =>
    pairOf(link).map((each) => projectedExecution(each, link, round));
  const closing = links.length > 0 ? tellingLink(links, data.violation) : undefined;
  return slides({
    title: `A lower bound, tried on ${data.protocol}`,
    setting: `rho ${formatNumber(data.rho)} · ${countedParties(data.parties ?? 0)}`,
    notice: verdict.notice,
    paired: true,
    count: steps.length,
    slide(step) {
      const { link, round } = steps[step];
      const caption = link
        ? linkCaption(link, pairOf(link)[0].execution, round)
        : "Two executions of the proof.";
      return {
        name: `Round ${round}`,
        pictures: pictures(link, round),
        lines: [html("li", {}, caption)],
      };
    },
    verdict: {
      ...verdict,
      details: [...(verdict.details ?? []), html("p", {}, data.bound.statement)],
    },
    finale: () => pictures(closing, lastOf(closing)),
  });
}
