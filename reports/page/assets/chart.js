// Line, step and bar charts. Series differ by symbol and dash as well as by colour.
import * as d3 from "d3";
import { axisScale, axisText, bottomAxis, leftAxis, slantRoom } from "./chart_axes.js";
import { foldout, label, paint, picture, shape, table } from "./dom.js";
import { bandKey, bandLayer } from "./fault_bands.js";
import { figure } from "./figure.js";
import { clipped, formatNumber } from "./format.js";
import { legend } from "./legend.js";
import { INK, seriesColour } from "./palette.js";

/** @typedef {{x: number, y: number, interval?: [number, number]}} Point */
/** @typedef {{name: string, points: Point[], colour?: string}} Series */
/**
 * @typedef {object} Chart
 * @property {string} title
 * @property {"line" | "steps" | "bars" | "dots"} mark
 * @property {import("./chart_axes.js").Axis} x
 * @property {import("./chart_axes.js").Axis} y
 * @property {Series[]} series
 * @property {{y: number, name: string}[]} [rules] level lines to compare with
 * @property {import("./fault_bands.js").Band[]} [bands] stretches across to shade
 * @property {string} [intervalName] what a point's interval is
 */
/** @typedef {{x: import("./chart_axes.js").Scale, y: import("./chart_axes.js").Scale}} Scales */

const SERIES_DASHES = [undefined, "6 3", "2 3", "9 3 2 3", "12 4"];
const MOST_SYMBOLS = 60;

/**
 * A point for each item that has a reading, at the item's place in the list.
 * @template Item
 * @param {string} name
 * @param {Item[]} items
 * @param {(item: Item) => number} read NaN for none
 * @returns {Series}
 */
export function seriesOver(name, items, read) {
  const points = items.map((item, x) => ({ x, y: read(item) }));
  return { name, points: points.filter(({ y }) => !Number.isNaN(y)) };
}

/**
 * @param {Series} series
 * @param {number} index
 * @param {number} x
 * @param {number} y
 * @returns {SVGPathElement}
 */
function seriesSymbol(series, index, x, y) {
  const colour = series.colour ?? seriesColour(index);
  const hollow = Math.floor(index / d3.symbols.length) % 2 === 1;
  return shape("path", {
    d:
      d3
        .symbol()
        .type(d3.symbols[index % d3.symbols.length])
        .size(38)() ?? "",
    transform: `translate(${x},${y})`,
    fill: hollow ? "white" : colour,
    stroke: colour,
  });
}

/**
 * @param {Chart} spec
 * @param {number} index
 * @param {Scales} scales
 * @returns {SVGPathElement}
 */
function seriesLine(spec, index, { x, y }) {
  const series = spec.series[index];
  const line = d3.line().curve(spec.mark === "steps" ? d3.curveStepAfter : d3.curveLinear);
  return shape("path", {
    d: line(series.points.map((point) => [x(point.x) ?? 0, y(point.y) ?? 0])) ?? "",
    fill: "none",
    stroke: series.colour ?? seriesColour(index),
    "stroke-width": 2,
    "stroke-dasharray": SERIES_DASHES[index % SERIES_DASHES.length],
  });
}

/**
 * @param {Chart} spec
 * @param {number} index
 * @param {Point} point
 * @param {Scales} scales
 * @returns {SVGGElement}
 */
function pointMark(spec, index, point, scales) {
  const series = spec.series[index];
  const [x, y] = [scales.x, scales.y].map((scale) => (/** @type {number} */ at) => scale(at) ?? 0);
  const colour = series.colour ?? seriesColour(index);
  const sideBySide = spec.mark === "bars" || spec.mark === "dots";
  const slot = sideBySide ? Math.min(44, (0.8 * (x(1) - x(0))) / spec.series.length) : 0;
  const middle = x(point.x) + slot * (index - (spec.series.length - 1) / 2);
  const tip = `${series.name}: ${formatNumber(point.y)} at ${axisText(spec.x, point.x)}`;
  const mark = shape("g", { class: "point" }, shape("title", {}, tip));
  if (spec.mark === "bars") {
    const height = scales.y.range()[0] - y(point.y);
    mark.append(
      shape("rect", {
        x: middle - slot / 2,
        y: y(point.y),
        width: slot,
        height,
        fill: colour,
        opacity: 0.8,
      }),
    );
  }
  if (point.interval) {
    const [low, high] = point.interval.map(y);
    mark.append(
      shape("path", {
        d: `M${middle - 3},${low}h6m-3,0V${high}m-3,0h6`,
        stroke: spec.mark === "bars" ? INK : colour,
        fill: "none",
      }),
    );
  }
  if (spec.mark !== "bars") {
    if (series.points.length <= MOST_SYMBOLS || sideBySide)
      mark.append(seriesSymbol(series, index, middle, y(point.y)));
  } else if (spec.series.length > 1) {
    mark.append(seriesSymbol(series, index, middle, y(point.y) - 8));
  }
  return mark;
}

/**
 * @param {{y: number, name: string}} rule
 * @param {Scales} scales
 * @returns {SVGGElement}
 */
function ruleMark(rule, { x, y }) {
  const [left, right] = x.range();
  const level = y(rule.y) ?? 0;
  const halo = { stroke: "white", "stroke-width": 3, "paint-order": "stroke" };
  return shape(
    "g",
    {},
    shape("path", { d: `M${left},${level}H${right}`, stroke: INK, "stroke-dasharray": "4 3" }),
    label(left + 2, level - 9, rule.name, { "font-size": 11, ...halo }),
  );
}

/**
 * @param {Chart} spec
 * @returns {HTMLTableElement}
 */
function chartNumbers(spec) {
  const rows = spec.series.flatMap(({ name, points }) =>
    points.map(({ x, y, interval }) => [
      name,
      axisText(spec.x, x),
      formatNumber(y),
      ...(spec.intervalName ? [interval?.map(formatNumber).join(" to ")] : []),
    ]),
  );
  return table(
    ["Series", spec.x.label, spec.y.label, ...(spec.intervalName ? [spec.intervalName] : [])],
    rows,
  );
}

/**
 * @param {Chart} spec
 * @returns {import("./legend.js").LegendEntry[]}
 */
function chartKey(spec) {
  /** @type {import("./legend.js").LegendEntry[]} */
  const entries = spec.series.map((series, index) => [
    seriesSymbol(series, index, 0, 0),
    clipped(series.name, 70),
  ]);
  if (spec.intervalName) {
    entries.push([
      shape("path", { d: "M-3,-6h6m-3,0v12m-3,0h6", stroke: INK, fill: "none" }),
      spec.intervalName,
    ]);
  }
  return [...entries, ...bandKey(spec.bands ?? [])];
}

/**
 * @param {Chart} spec
 * @param {number} width
 * @param {number} height
 * @returns {HTMLElement}
 */
export function chart(spec, width = 660, height = 340) {
  const points = spec.series.flatMap((series) => series.points);
  const levels = points.flatMap((point) => [point.y, ...(point.interval ?? [])]);
  levels.push(...(spec.rules ?? []).map((rule) => rule.y));
  /** @type {[number, number]} */
  const across = [52, width - 14];
  const floor = height - 44;
  const scales = {
    x: axisScale(
      spec.x,
      points.map((point) => point.x),
      across,
      spec.mark === "bars",
    ),
    y: axisScale(spec.y, levels, [floor, 28], false),
  };
  const bottom = height + slantRoom(spec.x, across[1] - across[0]);
  const key = legend(chartKey(spec), bottom, width);
  const joined = spec.mark === "line" || spec.mark === "steps";
  const svg = paint(picture(spec.title), width, bottom + key.height, [
    spec.bands &&
      bandLayer(
        spec.bands,
        (at) => scales.x(at) ?? 0,
        [scales.x.domain()[0], scales.x.domain()[1]],
        [20, floor],
      ),
    leftAxis(spec.y, scales.y, across),
    bottomAxis(spec.x, scales.x, floor),
    ...spec.series.map((series, index) => {
      const group = shape("g", {}, joined && seriesLine(spec, index, scales));
      for (const point of series.points) group.append(pointMark(spec, index, point, scales));
      return group;
    }),
    ...(spec.rules ?? []).map((rule) => ruleMark(rule, scales)),
    key.drawing,
  ]);
  return figure(
    spec.title,
    svg,
    foldout("Numbers", () => chartNumbers(spec)),
  );
}
