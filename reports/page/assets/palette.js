// Colours that stay apart under colour blindness. Each use has a shape or a text beside it.
export const INK = "#1c2430";
export const MUTED = "#5b6675";
export const GRID = "#e3e7ed";
export const NEUTRAL = "#b6c0cd";
export const CORRUPT = "#c2311d";
export const HIGHLIGHT = "#fff3c4";

const SERIES_COLOURS = [
  "#0b6cb3",
  "#b86a00",
  "#00805d",
  "#a8488a",
  "#5546b8",
  "#3d4754",
  "#7d7400",
  "#0f7f8f",
  "#d1477a",
  "#6b3d12",
  "#4f9a1c",
  "#8f2fd0",
];

/**
 * @param {number} index
 * @returns {string}
 */
export function seriesColour(index) {
  return SERIES_COLOURS[index % SERIES_COLOURS.length];
}

/**
 * The same in every picture. The usual value, 1, gets the first colour.
 * @param {string} value
 * @returns {string}
 */
export function valueColour(value) {
  if (!/^\d+$/.test(value)) return MUTED;
  const number = Number(value.slice(-6));
  return seriesColour(number < 2 ? 1 - number : number);
}
