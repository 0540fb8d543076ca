// The parts of a presentation that every kind of run shares.
import { countedParties } from "./format.js";
import { platformMap } from "./platform_map.js";

/**
 * What a presentation says from the start. Whether a case is good, or a model was kept, is judged
 * from the whole execution, so it waits for the verdict.
 * @param {RunBasics} data
 * @param {number} parties
 * @param {import("./banner.js").Banner} verdict
 * @param {(party: number) => boolean} isCorrupt
 * @returns {Pick<import("./slides.js").Playback, "title" | "setting" | "notice" | "verdict" | "map">}
 */
export function runPreamble(data, parties, verdict, isCorrupt) {
  const { protocol, problem, rho, model } = data.setting;
  const network = data.platform ? `${model} on ${data.platform.name}` : `${model} network`;
  return {
    title: `${protocol}: ${problem} among ${countedParties(parties)}`,
    setting: [`rho ${rho}`, network, ...(data.network_traits ?? [])].join(" · "),
    notice: verdict.notice,
    verdict,
    map: data.platform ? platformMap(data.platform, isCorrupt) : undefined,
  };
}
