// The page of an event-driven run that decides one value.
import { banner } from "./banner.js";
import { chart } from "./chart.js";
import { corruptInTime, corruptList } from "./corrupt_messages.js";
import { ROWS_SHOWN } from "./cursor.js";
import { button, chooser, html } from "./dom.js";
import { faultBands } from "./fault_bands.js";
import { inspectedFigure } from "./figure.js";
import { valueColour } from "./palette.js";
import { platformMap } from "./platform_map.js";
import { isPresenting } from "./presentation.js";
import { groupedBy } from "./rows.js";
import { durationText, instantText, timeAxisOf } from "./run_clock.js";
import { verdictHeadline, verdictOf } from "./run_verdict.js";
import { scenarioCard } from "./scenario_card.js";
import { partyPicker, stepper } from "./stepper.js";
import { Timeline } from "./timeline.js";
import { timelineDiagram } from "./timeline_diagram.js";
import { timelineInspector } from "./timeline_inspector.js";
import { timelineSlides } from "./timeline_slides.js";

/**
 * @param {TimelineData} timeline
 * @returns {{count: number, decisions: {value: string, time: number}[]}} of the correct parties that ever woke, in order of time
 */
function correctDecisions({ parties, end }) {
  const woken = parties.filter(
    ({ corrupt_from: fell, sleeps }) =>
      fell === undefined && !sleeps.some(([from, until]) => until - from === end),
  );
  const decisions = woken.flatMap(({ decision }) => decision ?? []);
  return { count: woken.length, decisions: decisions.sort((a, b) => a.time - b.time) };
}

/**
 * @param {Timeline} timeline
 * @returns {import("./banner.js").Banner}
 */
function timelineVerdict({ data, fates }) {
  const { count, decisions } = correctDecisions(data.timeline);
  const { latency } = data.verdicts;
  /** @type {[string, string][]} */
  const figures = [50, 90, 100].map((percent) => {
    const decision = decisions.at(Math.ceil((count * percent) / 100) - 1);
    return [
      decision ? durationText(data, decision.time) : "never",
      `${{ 50: "half", 100: "all" }[percent] ?? "90%"} decided`,
    ];
  });
  figures.push([durationText(data, data.delta), "Delta"]);
  const achieved = latency ? `decided in ${durationText(data, latency.time)}` : "";
  const idle = fates.some(({ decision }) => decision) ? "" : "Nobody decided";
  return verdictOf(data, fates.length, verdictHeadline(data, achieved, idle), figures);
}

/**
 * @param {Timeline} timeline
 * @returns {import("./chart.js").Chart}
 */
function decidedShareChart({ data, end }) {
  const { count, decisions } = correctDecisions(data.timeline);
  const x = timeAxisOf(data, end);
  const series = [...groupedBy(decisions, ({ value }) => value)].map(([value, made]) => {
    const totals = new Map(made.map(({ time }, index) => [time, index + 1]));
    const points = [[0, 0], ...totals, [end, made.length]].map(([time, total]) => ({
      x: time / x.size,
      y: (100 * total) / count,
    }));
    return { name: `decided ${value}`, colour: valueColour(value), points };
  });
  const nobody = {
    name: "nobody decided",
    points: [0, end].map((time) => ({ x: time / x.size, y: 0 })),
  };
  return {
    title: "Share decided",
    mark: "steps",
    x,
    y: { label: "Correct parties that have decided (%)", ticks: [0, 25, 50, 75, 100] },
    series: series.length > 0 ? series : [nobody],
    rules: [
      { y: 90, name: "90%" },
      { y: 50, name: "half" },
    ],
    bands: faultBands(data, x.size),
  };
}

/**
 * @param {Timeline} timeline
 * @returns {import("./chart.js").Chart}
 */
function awakeOverTimeChart({ data, fates, end }) {
  const last = Math.min(end, data.timeline.until ?? end, data.timeline.end - 1);
  const x = timeAxisOf(data, end);
  const changes = fates.flatMap(({ sleeps, corrupt_from: fell }) => [
    ...sleeps.flatMap(([from, until]) => [
      [from, -1],
      [until, 1],
    ]),
    ...(fell === undefined ? [] : [[fell, -1]]),
  ]);
  let awake = fates.length;
  const counts = new Map([[0, awake]]);
  for (const [time, change] of changes.sort((a, b) => a[0] - b[0])) {
    if (time <= last) counts.set(time, (awake += change));
  }
  const stride = Math.ceil(counts.size / 500);
  const points = [
    ...[...counts].filter((_, index) => index % stride === 0),
    [Math.max(last, 0), awake],
  ];
  return {
    title: "Participation",
    mark: "steps",
    x,
    y: { label: "Awake (parties)", whole: true },
    series: [{ name: "correct", points: points.map(([time, y]) => ({ x: time / x.size, y })) }],
    bands: faultBands(data, x.size),
  };
}

/**
 * @param {Timeline} timeline
 * @returns {import("./dom.js").Child[]}
 */
function timelineControls(timeline) {
  const { data, parties } = timeline;
  /** @type {import("./timeline.js").LaneOrder[]} */
  const orders = data.platform ? ["id", "decision", "site"] : ["id", "decision"];
  const turnCount = () => timeline.moments[timeline.party].length;
  return [
    stepper(timeline, "Turn", {
      place: () => timeline.place,
      last: () => Math.max(turnCount() - 1, 0),
      go: (place) => timeline.moveTo({ place }),
      reading: () => (turnCount() > 0 ? `Turn ${timeline.place + 1} of ${turnCount()}` : "No turn"),
    }),
    partyPicker(timeline, parties.length),
    html(
      "div",
      {},
      button("+", () => timeline.zoom(2), "Zoom in"),
      " ",
      button("−", () => timeline.zoom(1 / 2), "Zoom out"),
    ),
    chooser("Order", orders, 0, (index) => timeline.arrange(orders[index])),
    parties.length > ROWS_SHOWN &&
      chooser("Lanes", ["all", `${ROWS_SHOWN}`], 0, (index) => {
        timeline.showsAllLanes = index === 0;
        timeline.moveTo({});
      }),
  ];
}

/**
 * @param {Timeline} timeline
 * @param {PlatformData} platform
 * @returns {HTMLElement}
 */
function timelineMap(timeline, platform) {
  return platformMap(platform, (party) => timeline.isCorrupt(party), {
    cursor: timeline,
    flightName: "the message that set off its turn",
    flight: () => {
      const cause = timeline.causes().at(0);
      if (!cause) return undefined;
      const { from, sent, kind, to } = cause;
      return {
        sender: from,
        recipient: to.party,
        name: kind,
        delay: durationText(timeline.data, to.at - sent),
      };
    },
  });
}

/**
 * @param {EventRunData} data
 * @returns {HTMLElement[]}
 */
export function timelinePage(data) {
  const timeline = new Timeline(data);
  if (isPresenting()) return timelineSlides(timeline, timelineVerdict(timeline));
  const title = "Space-time diagram";
  const { until } = data.timeline;
  const diagram = inspectedFigure({
    title,
    svg: timelineDiagram(timeline, title),
    hint: "A line is the message that set off a turn. Click a turn, or use the arrow keys",
    controls: timelineControls(timeline),
    remark:
      until !== undefined &&
      `To stay small, this page holds the turns before ${instantText(data, until)}. ` +
        "The verdict and the decisions cover the whole run, and so do --explain and --trace.",
    attack: corruptList(
      corruptInTime(data),
      timeline.moment()?.at ?? Infinity,
      data.corrupt_messages.whole,
    ),
    panel: timelineInspector(timeline),
  });
  const charts = [decidedShareChart(timeline), awakeOverTimeChart(timeline)];
  const below = data.platform
    ? html(
        "div",
        { class: "split" },
        timelineMap(timeline, data.platform),
        html("div", { class: "stack" }, ...charts.map((spec) => chart(spec, 390, 200))),
      )
    : html("div", { class: "charts" }, ...charts.map((spec) => chart(spec, 660, 240)));
  return [banner(timelineVerdict(timeline)), diagram, below, scenarioCard(data)];
}
