// The verdict on one execution.
import * as d3 from "d3";
import { banner, chip } from "./banner.js";
import { html } from "./dom.js";
import { capitalized, counted, countedParties, formatNumber } from "./format.js";

/** @typedef {import("./execution.js").Execution} Execution */

/**
 * @param {Execution} execution
 * @returns {string}
 */
export function runHeadline(execution) {
  const { properties, latency } = execution.data.verdicts;
  const broken = properties.filter(({ status }) => status === "violated").map(({ name }) => name);
  if (broken.length > 0) {
    return `${capitalized(broken.join(" and "))} ${broken.length > 1 ? "are" : "is"} violated`;
  }
  if (!execution.histories.lanes.some(({ decision }) => decision)) return "Nobody decided";
  if (!latency) return "No property is violated";
  const time = execution.hasClock() ? `, ${execution.duration(latency.time)}` : "";
  const verdict = properties.every(({ status }) => status === "holds")
    ? "All properties hold"
    : "No violation";
  return `${verdict}: decided in ${counted(latency.rounds, "round")}${time}`;
}

/**
 * @param {Execution} execution
 * @returns {string}
 */
function runSetting({ data, parties }) {
  const { protocol, problem, reading, rho, model, seed } = data.setting;
  return [
    `${protocol}${reading === "literal" ? " (literal reading)" : ""}`,
    `${problem} among ${countedParties(parties.length)}`,
    `rho ${rho}`,
    data.platform ? `${model} on ${data.platform.name}` : model,
    `${data.verdicts.participation} participation`,
    ...(data.verdicts.corruption === "static" ? [] : ["adaptive corruption"]),
    data.verdicts.good_case ? "good case" : "not the good case",
    `seed ${seed}`,
  ].join(" · ");
}

/**
 * @param {Execution} execution
 * @returns {[string, string][]}
 */
function runFigures(execution) {
  const { rounds, delta, verdicts } = execution.data;
  const lanes = execution.parties.map((party) => execution.lane(party));
  const later = lanes.filter(({ corrupted }) => corrupted).length;
  const asleep = d3.max(rounds, ({ awake, corrupt }) => lanes.length - corrupt - awake) ?? 0;
  /** @type {[string, string][]} */
  const figures = [
    [formatNumber(lanes.filter(({ corrupt }) => corrupt).length), "corrupt"],
    [formatNumber(asleep), "asleep, at most"],
  ];
  if (later > 0) figures.splice(1, 0, [formatNumber(later), "corrupted later"]);
  if (execution.hasClock()) figures.push([execution.duration(delta), "Delta"]);
  if (verdicts.failed && verdicts.latency)
    figures.push([counted(verdicts.latency.rounds, "round"), "latency"]);
  return figures;
}

/**
 * @param {Execution} execution
 * @returns {HTMLElement}
 */
export function runVerdict(execution) {
  const { failed, properties, conditions } = execution.data.verdicts;
  const { unsafe } = execution.data.setting;
  const broken = [...properties, ...conditions].filter(({ status }) => status === "violated");
  const words = { holds: "", violated: " violated", "not-applicable": " not applicable" };
  const chips = [...properties, ...conditions].map((verdict) => {
    const onlyWarns = verdict.status === "violated" && conditions.includes(verdict);
    return chip(onlyWarns ? "warning" : verdict.status, verdict.name + words[verdict.status]);
  });
  const stories = broken.map(({ name, story }) =>
    html("p", {}, html("b", {}, `${capitalized(name)}: `), story),
  );
  const passed = broken.length > 0 ? "warning" : "holds";
  return banner({
    tone: failed ? "violated" : passed,
    headline: runHeadline(execution),
    setting: runSetting(execution),
    details: [
      ...stories,
      unsafe && html("p", {}, html("b", {}, "Known to be unsafe: "), unsafe),
      html("p", { class: "chips" }, ...chips),
    ],
    figures: runFigures(execution),
  });
}
