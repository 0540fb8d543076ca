import { label, shape, textWidth } from "./dom.js";
import { MUTED } from "./palette.js";

/** @typedef {[sample: SVGElement, text: string]} LegendEntry The sample is drawn around 0, 0. */

/**
 * Entries in rows, the first with its middle at `top` + 9.
 * @param {LegendEntry[]} entries
 * @param {number} top
 * @param {number} width
 * @returns {{drawing: SVGGElement, height: number}}
 */
export function legend(entries, top, width) {
  const drawing = shape("g", { "font-size": 11, fill: MUTED });
  let [x, y] = [14, top + 9];
  for (const [sample, text] of entries) {
    const length = 39 + textWidth(text, 11);
    if (x > 14 && x + length - 24 > width) [x, y] = [14, y + 20];
    drawing.append(shape("g", { transform: `translate(${x},${y})` }, sample, label(16, 0, text)));
    x += length;
  }
  return { drawing, height: entries.length > 0 ? y - top + 13 : 0 };
}
