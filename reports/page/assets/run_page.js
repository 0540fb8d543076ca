// The page of `run`.
import { chart } from "./chart.js";
import { Cursor } from "./cursor.js";
import { diagram } from "./diagram.js";
import { card, foldout, html } from "./dom.js";
import { Execution } from "./execution.js";
import { figure } from "./figure.js";
import { counted } from "./format.js";
import { inspector } from "./inspector.js";
import { platformMap } from "./platform_map.js";
import { decisionChart, delayChart, participationChart, trafficChart } from "./run_charts.js";
import { runVerdict } from "./run_verdict.js";
import { foldingChooser, lanePager, partyPicker, roundStepper } from "./stepper.js";

/**
 * @param {Cursor} cursor
 * @returns {HTMLElement}
 */
function spaceTimeSection(cursor) {
  const { rounds, round_count: total } = cursor.execution.data;
  const title = "Space-time diagram";
  const drawn = figure(
    title,
    diagram(cursor, title, { width: 940, roundsShown: 13 }),
    html(
      "div",
      { class: "controls" },
      roundStepper(cursor),
      partyPicker(cursor),
      foldingChooser(cursor),
      lanePager(cursor),
    ),
    rounds.length < total &&
      html(
        "p",
        { class: "muted" },
        `To stay small, this page holds the first ${rounds.length} of ${counted(total, "round")}. `,
        "The verdict and the decisions cover them all, and so do --explain and --trace.",
      ),
  );
  const hint = html("span", { class: "muted hint" }, "Click a step, or use the arrow keys");
  drawn.querySelector("h2")?.after(hint);
  return html(
    "div",
    { class: "split" },
    drawn,
    html("div", { class: "card aside" }, inspector(cursor)),
  );
}

/**
 * @param {RunData} data
 * @returns {HTMLElement}
 */
function scenarioCard({ setting, warnings }) {
  return card(
    "Scenario",
    setting.adversary && html("p", {}, html("b", {}, "Adversary: "), setting.adversary),
    ...warnings.map((warning) => html("p", {}, html("b", {}, "Warning: "), warning)),
    foldout("The file that runs it again", () => html("pre", {}, setting.file)),
  );
}

/**
 * @param {RunData} data
 * @returns {HTMLElement[]}
 */
export function runPage(data) {
  const execution = new Execution(data);
  if (data.rounds.length === 0) return [runVerdict(execution), scenarioCard(data)];
  const cursor = new Cursor(execution);
  const charts = [decisionChart(execution), trafficChart(execution), participationChart(execution)];
  if (execution.hasClock()) charts.push(delayChart(execution));
  const sections = [runVerdict(execution), spaceTimeSection(cursor)];
  if (data.platform) {
    const beside = html(
      "div",
      { class: "stack" },
      ...charts.splice(0, 2).map((spec) => chart(spec, 390, 200)),
    );
    sections.push(html("div", { class: "split" }, platformMap(cursor, data.platform), beside));
  }
  const below = charts.map((spec) => chart(spec, 1320 / charts.length, 220));
  return [...sections, html("div", { class: "charts small" }, ...below), scenarioCard(data)];
}
