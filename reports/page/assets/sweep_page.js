// The page of `sweep` and `merge`: two axes of the grid at a time, with the others held fixed.
import { banner } from "./banner.js";
import { card, chooser, foldout, html, table } from "./dom.js";
import { counted, formatNumber } from "./format.js";
import { axisValues, sweepCharts } from "./sweep_charts.js";

/** @type {import("./sweep_charts.js").SweepSlice["statistic"][]} */
const SWEEP_STATISTICS = ["mean", "p50", "p90", "p99"];

/**
 * @param {SweepData} data
 * @returns {HTMLElement}
 */
function sweepBanner(data) {
  const { file, axes, runs, grid_runs: planned, violated, failed, points } = data;
  const { undecided, nobody_decided: untested } = data;
  const judged = runs - failed - untested;
  const unbroken = judged === planned ? "holds" : "warning";
  const remarks = [
    untested > 0 &&
      `In ${counted(untested, "run")}, nobody decided: the latencies and the share of violations leave them out.`,
    undecided > untested &&
      `${counted(undecided - untested, "run")} ended with a party undecided, so the latencies leave them out.`,
    ...data.idle_axes.map((axis) => `The axis ${axis} changed nothing.`),
    ...data.warnings.map((warning) => `Warning: ${warning}`),
  ];
  const calm =
    judged > 0 ? `No violation in ${counted(judged, "run")}` : "No run has a decision to judge";
  return banner({
    tone: violated > 0 ? "violated" : unbroken,
    headline:
      violated > 0
        ? `A property is violated in ${formatNumber(violated)} of ${counted(runs, "run")}`
        : calm,
    setting: [file, axes.join(" × ")].filter(Boolean).join(" · "),
    details: [
      failed > 0 &&
        html("p", {}, `${counted(failed, "run")} ended without a result. The CSV says why.`),
      runs < planned &&
        html("p", {}, `These are ${formatNumber(runs)} of the grid's ${counted(planned, "run")}.`),
      ...remarks.map((remark) => remark && html("p", {}, remark)),
    ],
    figures: [
      [formatNumber(points.length), "points"],
      [formatNumber(runs), "runs"],
    ],
  });
}

/**
 * @param {SweepData} data
 * @returns {HTMLElement[]} the controls, and the charts that they steer
 */
function sweepExplorer({ axes, points }) {
  const isNumeric = (/** @type {string} */ axis) =>
    points.every(({ parameters }) => typeof parameters[axis] === "number");
  const varied = axes.filter((axis) => axisValues(points, axis).length > 1);
  const first = varied.find(isNumeric) ?? varied.at(-1) ?? axes[0] ?? "runs";
  // Across, then apart, then those held fixed. Protocols are there to be compared, so never held.
  const order = [...new Set([first, ...varied.filter((axis) => axis === "protocol"), ...varied])];
  const held = new Map(varied.map((axis) => [axis, axisValues(points, axis)[0]]));
  let statistic = SWEEP_STATISTICS[0];
  const controls = html("div", { class: "controls" });
  const charts = html("div", { class: "charts" });

  /** @type {(name: string, options: string[], chosen: string, choose: (index: number) => void) => HTMLElement} */
  const control = (name, options, chosen, choose) =>
    chooser(name, options, options.indexOf(chosen), (index) => {
      choose(index);
      redraw();
      [...controls.querySelectorAll("select")]
        .find((list) => list.getAttribute("aria-label") === name)
        ?.focus();
    });
  /** @type {(name: string, place: number) => HTMLElement} */
  const axisControl = (name, place) =>
    control(name, varied, order[place], (index) => {
      order[order.indexOf(varied[index])] = order[place];
      order[place] = varied[index];
    });
  const redraw = () => {
    const [across, apart, ...fixed] = order;
    controls.replaceChildren(
      ...(apart ? [axisControl("Across", 0), axisControl("A series for each", 1)] : []),
      ...fixed.map((axis) => {
        const values = axisValues(points, axis);
        return control(`With ${axis}`, values, held.get(axis) ?? "", (index) =>
          held.set(axis, values[index]),
        );
      }),
      control(
        "Statistic",
        SWEEP_STATISTICS,
        statistic,
        (index) => (statistic = SWEEP_STATISTICS[index]),
      ),
    );
    const shown = points.filter(({ parameters }) =>
      fixed.every((axis) => String(parameters[axis]) === held.get(axis)),
    );
    const words = fixed.map((axis) => `${axis} ${held.get(axis)}`).join(", ");
    charts.replaceChildren(
      ...sweepCharts({ points: shown, across, apart, held: words, statistic }),
    );
  };
  redraw();
  return [card("What to plot", controls), charts];
}

/**
 * @param {SweepData} data
 * @returns {HTMLElement[]}
 */
export function sweepPage(data) {
  const { axes, points } = data;
  const rows = () =>
    points.map(({ parameters, runs, violated, undecided, failed }) => [
      ...axes.map((axis) => String(parameters[axis])),
      ...[runs, violated, undecided, failed].map(formatNumber),
    ]);
  const header = [...axes, "Runs", "Violated", "Undecided", "Failed"];
  return [
    sweepBanner(data),
    ...sweepExplorer(data),
    card(
      "The grid",
      foldout(counted(points.length, "point"), () => table(header, rows())),
    ),
  ];
}
