// The foot of a run's page.
import { card, foldout, html } from "./dom.js";
import { instantText } from "./run_clock.js";

const MOST_FAULTS_LISTED = 12;

/**
 * @param {RunBasics} data
 * @returns {HTMLElement}
 */
export function scenarioCard(data) {
  const { setting, warnings, faults = [] } = data;
  const remark = (/** @type {string} */ name, /** @type {string} */ text) =>
    html("p", {}, html("b", {}, `${name}: `), text);
  const listed = faults.slice(0, MOST_FAULTS_LISTED).map(({ what, from, until }) => {
    const end = until === undefined ? "on" : `until ${instantText(data, until)}`;
    return remark("Fault", `${what} from ${instantText(data, from)} ${end}`);
  });
  return card(
    "Scenario",
    setting.adversary && remark("Adversary", setting.adversary),
    ...listed,
    faults.length > listed.length && remark("Further faults", `${faults.length - listed.length}`),
    ...warnings.map((warning) => remark("Warning", warning)),
    foldout("The file that runs it again", () => html("pre", {}, setting.file)),
  );
}
