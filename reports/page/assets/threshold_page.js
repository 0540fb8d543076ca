// The page of `threshold`.
import { banner } from "./banner.js";
import { chart } from "./chart.js";
import { card, foldout, html } from "./dom.js";
import { countedParties, formatNumber } from "./format.js";

/**
 * @param {NonNullable<ThresholdData["witness"]>} witness
 * @returns {HTMLElement}
 */
function witnessCard({ violation, story, scenario }) {
  return card(
    "The witness",
    html("p", {}, html("b", {}, violation)),
    html("ol", {}, ...story.map((sentence) => html("li", {}, sentence))),
    foldout("Its scenario", () => html("pre", {}, JSON.stringify(scenario, null, 2))),
  );
}

/**
 * @param {ThresholdData} data
 * @returns {HTMLElement[]}
 */
function thresholdCharts({ sizes, resilience }) {
  const x = { label: "Size (parties)", ticks: sizes.map(({ parties }) => parties), floating: true };
  const broken = sizes.flatMap(({ parties, rho }) =>
    rho === null ? [] : [{ x: parties, y: rho }],
  );
  const least = chart({
    title: "Least rho broken, by size",
    mark: "steps",
    x,
    y: { label: "rho (corrupt share of the awake parties)", floating: true },
    series: [{ name: "broken with at most this many parties", points: broken }],
    rules: [{ y: resilience, name: `claimed resilience, ${formatNumber(resilience)}` }],
  });
  const effort = chart({
    title: "Effort by size",
    mark: "bars",
    x,
    y: { label: "Searched (executions)", whole: true },
    series: [
      {
        name: "executions",
        points: sizes.map(({ parties, executions }) => ({ x: parties, y: executions })),
      },
    ],
  });
  return broken.length > 0 ? [least, effort] : [effort];
}

/**
 * @param {ThresholdData} data
 * @returns {HTMLElement[]}
 */
export function thresholdPage(data) {
  const { protocol, rho, parties, resilience, witness, verdict } = data;
  const caveat =
    verdict === "inconclusive"
      ? "Inconclusive: too little was tried to say that any rho is safe."
      : "Where the search found nothing, that is evidence of safety, not proof.";
  const top = banner({
    tone: rho !== null && rho <= resilience ? "violated" : "plain",
    headline:
      rho === null
        ? `The search did not break ${protocol}`
        : `${protocol} breaks at rho = ${formatNumber(rho)}, with ${countedParties(parties ?? 0)}`,
    setting: `${data.participation} participation · ${data.reading} reading${data.interrupted ? " · interrupted before the end" : ""}`,
    details: [
      rho !== null &&
        html(
          "p",
          {},
          `That rho is ${rho > resilience ? "above" : "within"} what ${protocol} claims.`,
        ),
      html("p", {}, caveat),
    ],
    figures: [
      [formatNumber(resilience), "claimed resilience"],
      [formatNumber(data.executions), "executions"],
    ],
  });
  const charts = html("div", { class: "charts" }, ...thresholdCharts(data));
  return [top, charts, ...(witness ? [witnessCard(witness)] : [])];
}
