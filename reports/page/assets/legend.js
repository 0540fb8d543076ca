import { label, shape, textWidth } from "./dom.js";
import { MUTED } from "./palette.js";

/** @typedef {[sample: SVGElement, text: string]} LegendEntry The sample is drawn around 0, 0. */

/** @type {WeakMap<Element, () => SVGElement>} */
const markSamples = new WeakMap();
const LEGEND_ROW = 18;

/**
 * Gives a mark its meaning, so that it is in the legend wherever it is drawn.
 * @template {SVGElement} Mark
 * @param {Mark} mark
 * @param {string} meaning
 * @param {() => SVGElement} [sample] needed unless the mark is drawn around 0, 0
 * @returns {Mark}
 */
export function keyed(mark, meaning, sample) {
  mark.dataset.mark = meaning;
  markSamples.set(mark, sample ?? (() => /** @type {SVGElement} */ (mark.cloneNode(true))));
  return mark;
}

/**
 * @param {import("./dom.js").Child[]} layers
 * @returns {LegendEntry[]} one for each meaning among their marks
 */
export function drawnKey(layers) {
  /** @type {Map<string, SVGElement>} */
  const samples = new Map();
  const marks = layers.flatMap((layer) =>
    layer instanceof Element ? [layer, ...layer.querySelectorAll("[data-mark]")] : [],
  );
  for (const mark of marks) {
    const [meaning, sample] = [mark.getAttribute("data-mark"), markSamples.get(mark)];
    if (meaning && sample && !samples.has(meaning) && mark.getAttribute("d") !== "")
      samples.set(meaning, sample());
  }
  return [...samples].map(([meaning, sample]) => [sample, meaning]);
}

/**
 * The legend of a picture that is drawn again and again. Its entries keep their order, and it never
 * gets lower, so that the page does not jump.
 * @param {number} width
 * @param {number} rows to keep free from the start
 * @returns {(layers: import("./dom.js").Child[], top: number) => ReturnType<typeof legend>}
 */
export function steadyLegend(width, rows) {
  /** @type {string[]} */
  const order = [];
  let height = rows * LEGEND_ROW + 4;
  return (layers, top) => {
    const entries = drawnKey(layers);
    for (const [, meaning] of entries) if (!order.includes(meaning)) order.push(meaning);
    entries.sort((a, b) => order.indexOf(a[1]) - order.indexOf(b[1]));
    const key = legend(entries, top, width);
    height = Math.max(height, key.height);
    return { drawing: key.drawing, height };
  };
}

/**
 * Entries in rows, the first with its middle at `top` + 9.
 * @param {LegendEntry[]} entries
 * @param {number} top
 * @param {number} width
 * @returns {{drawing: SVGGElement, height: number}}
 */
export function legend(entries, top, width) {
  const drawing = shape("g", { class: "legend", "font-size": 11, fill: MUTED });
  let [x, y] = [14, top + 9];
  for (const [sample, text] of entries) {
    const length = 39 + textWidth(text, 11);
    if (x > 14 && x + length - 24 > width) [x, y] = [14, y + LEGEND_ROW];
    drawing.append(shape("g", { transform: `translate(${x},${y})` }, sample, label(16, 0, text)));
    x += length;
  }
  return { drawing, height: entries.length > 0 ? y - top + 13 : 0 };
}
