// The verdict on one execution.
import * as d3 from "d3";
import { chip, claimNotice } from "./banner.js";
import { html } from "./dom.js";
import { capitalized, counted, countedParties, formatNumber } from "./format.js";

/** @typedef {import("./banner.js").Banner} Banner */
/** @typedef {import("./execution.js").Execution} Execution */

/**
 * @param {RunBasics} data
 * @param {string} achieved as in "decided in 2 rounds"; empty if that is not known
 * @param {string} idle what to say if nothing was put to the test; else empty
 * @returns {string}
 */
export function verdictHeadline({ verdicts: { properties } }, achieved, idle) {
  const broken = properties.filter(({ status }) => status === "violated").map(({ name }) => name);
  if (broken.length > 0) {
    return `${capitalized(broken.join(" and "))} ${broken.length > 1 ? "are" : "is"} violated`;
  }
  if (idle) return idle;
  if (!achieved) return "No property is violated";
  const verdict = properties.every(({ status }) => status === "holds")
    ? "All properties hold"
    : "No violation";
  return `${verdict}: ${achieved}`;
}

/**
 * @param {Execution} execution
 * @returns {string}
 */
export function runHeadline(execution) {
  const { latency } = execution.data.verdicts;
  const time = latency && execution.hasClock() ? `, ${execution.duration(latency.time)}` : "";
  return verdictHeadline(
    execution.data,
    latency ? `decided in ${counted(latency.rounds, "round")}${time}` : "",
    execution.histories.lanes.some(({ decision }) => decision) ? "" : "Nobody decided",
  );
}

/**
 * @param {RunBasics} data
 * @param {number} parties
 * @returns {string}
 */
function runSetting(data, parties) {
  const { protocol, problem, reading, rho, model, seed } = data.setting;
  return [
    `${protocol}${reading === "literal" ? " (literal reading)" : ""}`,
    `${problem} among ${countedParties(parties)}`,
    `rho ${rho}`,
    data.platform ? `${model} on ${data.platform.name}` : model,
    ...(data.network_traits ?? []),
    `${data.verdicts.participation} participation`,
    ...(data.verdicts.corruption === "static" ? [] : ["adaptive corruption"]),
    ...(problem === "chain" ? [] : [data.verdicts.good_case ? "good case" : "not the good case"]),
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
 * @returns {Banner}
 */
export function runVerdict(execution) {
  const { data, parties } = execution;
  return verdictOf(data, parties.length, runHeadline(execution), runFigures(execution));
}

/**
 * @param {RunBasics} data
 * @param {number} parties
 * @param {string} headline
 * @param {[string, string][]} figures
 * @returns {Banner}
 */
export function verdictOf(data, parties, headline, figures) {
  const { failed, properties, conditions } = data.verdicts;
  const { unsafe, protocol, rho, exceeded_claim: claim } = data.setting;
  const broken = [...properties, ...conditions].filter(({ status }) => status === "violated");
  const words = { holds: "", violated: " violated", "not-applicable": " not applicable" };
  const chips = [...properties, ...conditions].map((verdict) => {
    const onlyWarns = verdict.status === "violated" && conditions.includes(verdict);
    return chip(onlyWarns ? "warning" : verdict.status, verdict.name + words[verdict.status]);
  });
  const stories = broken.map(({ name, story }) =>
    html("p", {}, html("b", {}, `${capitalized(name).replaceAll("_", " ")}: `), story),
  );
  const passed = broken.length > 0 ? "warning" : "holds";
  return {
    tone: failed ? "violated" : passed,
    headline,
    setting: runSetting(data, parties),
    notice: claimNotice(protocol, rho, claim),
    details: [
      ...stories,
      unsafe && html("p", {}, html("b", {}, "Known to be unsafe: "), unsafe),
      html("p", { class: "chips" }, ...chips),
    ],
    figures,
  };
}
