// Numbers, units and sets of parties as text.
import * as d3 from "d3";

/**
 * @param {number} number
 * @returns {string}
 */
export function formatNumber(number) {
  return d3.format(Number.isInteger(number) || Math.abs(number) >= 1000 ? ",.0f" : ".4~r")(number);
}

/**
 * @param {number} count
 * @param {string} singular
 * @param {string} plural
 * @returns {string}
 */
export function counted(count, singular, plural = `${singular}s`) {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/**
 * @param {number} count
 * @returns {string}
 */
export function countedParties(count) {
  return counted(count, "party", "parties");
}

/**
 * @param {number} seconds
 * @returns {string}
 */
export function formatMilliseconds(seconds) {
  return `${formatNumber(seconds * 1000)} ms`;
}

/**
 * @param {number} bytes
 * @returns {{name: string, size: number}} the unit in which that many are easiest to read
 */
export function byteUnit(bytes) {
  const names = ["B", "kB", "MB", "GB", "TB", "PB"];
  const power = Math.min(names.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return { name: names[power], size: 1000 ** power };
}

/**
 * @param {string} text
 * @param {number} length
 * @returns {string}
 */
export function clipped(text, length) {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/**
 * @param {string} text
 * @returns {string}
 */
export function capitalized(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * As in "0-3, 7 and 12 more".
 * @param {number[]} parties ascending
 * @param {number} mostRanges
 * @returns {string}
 */
export function formatParties(parties, mostRanges = 6) {
  const ranges = [];
  let next = 0;
  while (next < parties.length && ranges.length < mostRanges) {
    const first = parties[next];
    while (parties[next + 1] === parties[next] + 1) next++;
    ranges.push(parties[next] === first ? `${first}` : `${first}-${parties[next]}`);
    next++;
  }
  const rest = next < parties.length ? ` and ${formatNumber(parties.length - next)} more` : "";
  return (ranges.join(", ") || "nobody") + rest;
}
