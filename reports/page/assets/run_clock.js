// A run's times as text, in the unit that suits its network model.
import { counted, formatMilliseconds, formatNumber } from "./format.js";

/**
 * @param {RunBasics} data
 * @returns {{name: string, size: number}}
 */
export function timeUnitOf({ platform, setting }) {
  if (platform) return { name: "ms", size: 1e6 };
  return { name: setting.model === "lockstep" ? "rounds" : "ticks", size: 1 };
}

/**
 * @param {RunBasics} data
 * @param {number} end the latest time on it
 * @returns {import("./chart_axes.js").Axis & {size: number}}
 */
export function timeAxisOf(data, end) {
  const { name, size } = data.platform && end >= 2e10 ? { name: "s", size: 1e9 } : timeUnitOf(data);
  return { label: `Time (${name})`, whole: !data.platform, size };
}

/**
 * @param {RunBasics} data
 * @param {number} time
 * @returns {string}
 */
export function durationText(data, time) {
  if (data.platform) return formatMilliseconds(time / 1e9);
  return counted(time, timeUnitOf(data).name.slice(0, -1));
}

/**
 * @param {RunBasics} data
 * @param {number} time
 * @returns {string} as in "41.7 ms" or "tick 3"
 */
export function instantText(data, time) {
  if (data.platform) return durationText(data, time);
  return `${timeUnitOf(data).name.slice(0, -1)} ${formatNumber(time)}`;
}
