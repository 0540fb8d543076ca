// The page of `run`.
import { banner } from "./banner.js";
import { chainPage } from "./chain_page.js";
import { chart } from "./chart.js";
import { corruptRoundsList } from "./corrupt_messages.js";
import { Cursor } from "./cursor.js";
import { diagram } from "./diagram.js";
import { html } from "./dom.js";
import { everCorrupt, Execution } from "./execution.js";
import { inspectedFigure } from "./figure.js";
import { counted } from "./format.js";
import { inspector } from "./inspector.js";
import { platformMap } from "./platform_map.js";
import { isPresenting } from "./presentation.js";
import { roundSlides } from "./round_slides.js";
import { decisionChart, delayChart, participationChart, trafficChart } from "./run_charts.js";
import { runVerdict } from "./run_verdict.js";
import { scenarioCard } from "./scenario_card.js";
import { foldingChooser, lanePager, partyPicker, roundStepper } from "./stepper.js";
import { timelinePage } from "./timeline_page.js";

/**
 * @param {Cursor} cursor
 * @returns {HTMLElement}
 */
function spaceTimeSection(cursor) {
  const { rounds, round_count: total } = cursor.execution.data;
  const title = "Space-time diagram";
  return inspectedFigure({
    title,
    svg: diagram(cursor, title, { width: 940, roundsShown: 13 }),
    hint: "Click a step, or use the arrow keys",
    controls: [
      roundStepper(cursor),
      partyPicker(cursor, cursor.execution.parties.length),
      foldingChooser(cursor),
      lanePager(cursor),
    ],
    remark:
      rounds.length < total &&
      `To stay small, this page holds the first ${rounds.length} of ${counted(total, "round")}. ` +
        "The verdict and the decisions cover them all, and so do --explain and --trace.",
    attack: corruptRoundsList(cursor, 6),
    panel: inspector(cursor),
  });
}

/**
 * @param {Cursor} cursor
 * @param {PlatformData} platform
 * @returns {HTMLElement}
 */
function roundMap(cursor, platform) {
  const { execution } = cursor;
  return platformMap(platform, (party) => everCorrupt(execution.lane(party)), {
    cursor,
    flightName: "slowest message",
    flight: () => {
      const { slowest } = execution.data.rounds[cursor.round];
      const name = `Slowest in round ${cursor.round}`;
      return slowest && { ...slowest, name, delay: execution.duration(slowest.delay) };
    },
  });
}

/**
 * @param {RunData | EventRunData | ChainRunData} data
 * @returns {HTMLElement[]}
 */
export function runPage(data) {
  if ("chain" in data) return chainPage(data);
  if ("timeline" in data) return timelinePage(data);
  const execution = new Execution(data);
  if (data.rounds.length === 0) return [banner(runVerdict(execution)), scenarioCard(data)];
  if (isPresenting()) return roundSlides(execution);
  const cursor = new Cursor(execution);
  const charts = [decisionChart(execution), trafficChart(execution), participationChart(execution)];
  if (execution.hasClock()) charts.push(delayChart(execution));
  const sections = [banner(runVerdict(execution)), spaceTimeSection(cursor)];
  if (data.platform) {
    const beside = html(
      "div",
      { class: "stack" },
      ...charts.splice(0, 2).map((spec) => chart(spec, 390, 200)),
    );
    sections.push(html("div", { class: "split" }, roundMap(cursor, data.platform), beside));
  }
  const below = charts.map((spec) => chart(spec, 1320 / charts.length, 220));
  return [...sections, html("div", { class: "charts small" }, ...below), scenarioCard(data)];
}
