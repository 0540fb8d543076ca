// The page of `calibrate`.
import * as d3 from "d3";
import { banner } from "./banner.js";
import { calibrationRemarks, findingCards, transportCharts } from "./calibrate_findings.js";
import { chart, seriesOver } from "./chart.js";
import { card, html, table } from "./dom.js";
import { byteUnit, counted, formatMilliseconds, formatNumber } from "./format.js";

/**
 * @param {Calibration[]} ranking
 * @param {(round: Calibration["rounds"][number]) => number} measure
 * @returns {import("./chart.js").Series[]}
 */
function calibratedRounds(ranking, measure) {
  return ranking.map(({ protocol, rounds }) => ({
    name: protocol,
    points: rounds.map((round) => ({ x: round.round, y: measure(round) })),
  }));
}

/**
 * @param {CalibrateData} data
 * @returns {HTMLElement[]}
 */
function roundCharts({ protocol, delta, ranking }) {
  const rounds = ranking.flatMap((entry) => entry.rounds);
  const mark = ranking.length > 1 ? "line" : "bars";
  const whose = ranking.length > 1 ? ` for ${protocol}` : "";
  const x = { label: "Round", whole: true };
  const unit = byteUnit(d3.max(rounds, ({ bytes }) => bytes) ?? 0);
  return [
    chart({
      title: "Slowest message by round",
      mark,
      x,
      y: { label: "Delay (ms)" },
      series: calibratedRounds(ranking, (round) => round.slowest_seconds * 1000),
      rules: [
        {
          y: delta.seconds * 1000,
          name: `safe Delta${whose}, ${formatMilliseconds(delta.seconds)}`,
        },
        {
          y: delta.needed_seconds * 1000,
          name: `needed${whose}, ${formatMilliseconds(delta.needed_seconds)}`,
        },
      ],
    }),
    chart({
      title: "Traffic by round",
      mark,
      x,
      y: { label: `Delivered (${unit.name})` },
      series: calibratedRounds(ranking, ({ bytes }) => bytes / unit.size),
    }),
  ];
}

/**
 * @param {Calibration[]} ranking
 * @returns {HTMLElement[]}
 */
function rankingCharts(ranking) {
  const axis = { label: "Protocol", categories: ranking.map(({ protocol }) => protocol) };
  return [
    chart({
      title: "Latency at the safe Delta",
      mark: "bars",
      x: axis,
      y: { label: "Time to decide (ms)" },
      series: [
        seriesOver("good case", ranking, (entry) => 1000 * (entry.good_case?.seconds ?? NaN)),
        seriesOver(
          "through the fallback",
          ranking,
          (entry) => 1000 * (entry.fallback?.seconds ?? NaN),
        ),
        ...(ranking.some((entry) => entry.silent_leader)
          ? [
              seriesOver(
                "with a silent leader",
                ranking,
                (entry) => 1000 * (entry.silent_leader?.seconds ?? NaN),
              ),
            ]
          : []),
      ],
    }),
    chart({
      title: "Safe Delta",
      mark: "bars",
      x: axis,
      y: { label: "Delta (ms)" },
      series: [
        seriesOver("whole protocol", ranking, (entry) => 1000 * entry.delta.seconds),
        seriesOver(
          "fast path alone",
          ranking,
          (entry) => 1000 * (entry.fast_path?.safe_seconds ?? NaN),
        ),
      ],
    }),
  ];
}

/**
 * @param {Calibration} calibration
 * @param {TimedLatency | null | undefined} latency
 * @returns {string}
 */
function timedLatency({ fast_path: inRounds }, latency) {
  if (!latency) return "–";
  const time = formatMilliseconds(latency.seconds);
  return inRounds ? `${time}, ${counted(latency.rounds, "round")}` : time;
}

/**
 * @param {Calibration} calibration
 * @returns {[string, string]}
 */
function leaderFigure(calibration) {
  return calibration.chain
    ? [formatNumber(calibration.chain[0].confirmed), "blocks confirmed"]
    : [timedLatency(calibration, calibration.silent_leader), "with a silent leader"];
}

/**
 * @param {CalibrateData} data
 * @returns {HTMLElement[]}
 */
export function calibratePage(data) {
  const { protocol, delta, set_by: cause, ranking } = data;
  const link = cause.link ? `, held up most by the link ${cause.link}` : "";
  const kinds = cause.kinds.length > 0 ? ` (${cause.kinds.join(", ")})` : "";
  const failing = ranking.filter(({ violation }) => violation);
  const top = banner({
    tone: failing.length > 0 ? "violated" : "plain",
    headline: `A safe Delta for ${protocol} is ${formatMilliseconds(delta.seconds)}`,
    setting: [
      `${data.model} on ${data.platform}`,
      `margin ${formatNumber(data.margin * 100)}%`,
      ...(ranking.length > 1 ? [`the first of ${ranking.length} protocols`] : []),
    ].join(" · "),
    details: [
      ...failing.map((entry) =>
        html("p", {}, html("b", {}, `${entry.protocol} fails in this scenario. `), entry.violation),
      ),
      ...ranking
        .filter((entry) => entry.nobody_decided)
        .map((entry) => html("p", {}, `Under ${entry.protocol}, nobody decided in this scenario.`)),
      ...[...new Set(ranking.flatMap(({ warnings }) => warnings))].map((warning) =>
        html("p", {}, `Warning: ${warning}`),
      ),
      html(
        "p",
        {},
        `Round ${cause.round}${kinds} sets it, from ${cause.from} to ${cause.to}${link}.`,
      ),
      ...calibrationRemarks(data).map((remark) => html("p", {}, remark)),
    ],
    figures: [
      [
        timedLatency(data, data.good_case),
        data.chain ? "a block's mean, in the good case" : "good case",
      ],
      data.fast_path
        ? [timedLatency(data, data.fallback), "through the fallback"]
        : leaderFigure(data),
    ],
  });
  const badCase = ranking.some((entry) => entry.silent_leader)
    ? "Through the fallback, or with a silent leader"
    : "Through the fallback";
  const rows = ranking.map((entry) => [
    entry.protocol,
    formatMilliseconds(entry.delta.needed_seconds),
    formatMilliseconds(entry.delta.seconds),
    timedLatency(entry, entry.good_case),
    timedLatency(entry, entry.fallback ?? entry.silent_leader),
  ]);
  return [
    top,
    html(
      "div",
      { class: "charts" },
      ...roundCharts(data),
      ...rankingCharts(ranking),
      ...transportCharts(data),
    ),
    ...findingCards(data),
    card("Ranking", table(["Protocol", "Needed Delta", "Safe Delta", "Good case", badCase], rows)),
  ];
}
