// The stretches of time in which the network was faulty, as shading behind a diagram or a chart.
import { label, shape, textWidth } from "./dom.js";
import { clipped } from "./format.js";
import { keyed } from "./legend.js";

/** @typedef {{from: number, to: number, name: string, kind: keyof BAND_LOOKS}} Band */

const BAND_LOOKS = {
  gst: { colour: "#5546b8", dash: "5 3", meaning: "before GST" },
  partition: { colour: "#b86a00", dash: undefined, meaning: "partition" },
  link: { colour: "#a8488a", dash: "1.5 2.5", meaning: "faulty link" },
};

/**
 * @param {RunBasics} data
 * @param {number} unit the time that counts as 1
 * @returns {Band[]}
 */
export function faultBands({ faults = [], gst }, unit = 1) {
  /** @type {Band[]} */
  const bands = faults.map(({ from, until = Infinity, what }) => ({
    from: from / unit,
    to: until / unit,
    name: what,
    kind: what.startsWith("link") ? "link" : "partition",
  }));
  return gst ? [{ from: 0, to: gst / unit, name: "before GST", kind: "gst" }, ...bands] : bands;
}

/**
 * @param {Band["kind"]} kind
 * @param {[number, number]} across
 * @param {[number, number]} down
 * @param {number[]} edges those that are the band's own, and not the picture's
 * @returns {SVGGElement}
 */
function bandMark(kind, [left, right], [top, bottom], edges = [left, right]) {
  const { colour, dash } = BAND_LOOKS[kind];
  return shape(
    "g",
    {},
    shape("path", {
      d: `M${left},${top}H${right}V${bottom}H${left}Z`,
      fill: colour,
      opacity: 0.09,
    }),
    shape("path", {
      d: edges.map((edge) => `M${edge},${top}V${bottom}`).join(""),
      stroke: colour,
      "stroke-dasharray": dash,
      opacity: 0.7,
    }),
  );
}

/**
 * A band is named at its top if there is room.
 * @param {Band[]} bands
 * @param {(time: number) => number} x
 * @param {[number, number]} sight the times at the picture's edges
 * @param {[number, number]} down
 * @returns {SVGGElement}
 */
export function bandLayer(bands, x, [first, last], [top, bottom]) {
  const layer = shape("g", { "font-size": 10 });
  /** @type {[number, number][]} */
  const taken = [];
  for (const { from, to, name, kind } of bands) {
    if (to <= Math.max(first, from) || from >= last) continue;
    const [left, right] = [x(Math.max(from, first)), x(Math.min(to, last))];
    const edges = [from, to].filter((time) => time >= first && time <= last).map(x);
    const tip = shape("title", {}, name);
    layer.append(
      shape(
        "g",
        { class: `band ${kind}` },
        tip,
        keyed(bandMark(kind, [left, right], [top, bottom], edges), BAND_LOOKS[kind].meaning, () =>
          bandMark(kind, [-9, 9], [-7, 7]),
        ),
      ),
    );
    const text = clipped(name, 44);
    const width = textWidth(text, 10) + 8;
    const start = kind === "gst" ? right - width : left;
    if (width > right - left || taken.some(([a, b]) => start < b && start + width > a)) continue;
    taken.push([start, start + width]);
    layer.append(label(start + 4, top + 7, text, { fill: BAND_LOOKS[kind].colour }));
  }
  return layer;
}
