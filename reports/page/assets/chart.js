// Line, step and bar charts. Series differ by symbol and dash as well as by colour.
import * as d3 from "d3";
import {
  axisScale,
  axisText,
  bottomAxis,
  leftAxis,
  slantRoom,
  tickedAtCounts,
} from "./chart_axes.js";
import { sharedDashes, symbolPlaces } from "./chart_overlaps.js";
import { foldout, HALO, label, paint, picture, shape, table } from "./dom.js";
import { bandLayer } from "./fault_bands.js";
import { figure } from "./figure.js";
import { clipped, formatNumber } from "./format.js";
import { drawnKey, legend } from "./legend.js";
import { INK, seriesColour } from "./palette.js";
import { isPresenting } from "./presentation.js";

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
/** Drawn small and shown large, so that its type and lines grow. */
const PROJECTED_CHART_SIZE = [700, 270];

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
        .size(48)() ?? "",
    transform: `translate(${x},${y})`,
    fill: hollow ? "white" : colour,
    stroke: colour,
  });
}

/**
 * @param {Chart} spec
 * @param {number} index
 * @param {import("./chart_overlaps.js").Course} course
 * @param {import("./dom.js").Attributes} [shared] its dashes, if it runs together with others
 * @returns {SVGPathElement}
 */
function seriesLine(spec, index, course, shared) {
  const series = spec.series[index];
  const line = d3.line().curve(spec.mark === "steps" ? d3.curveStepAfter : d3.curveLinear);
  return shape("path", {
    d: line(course) ?? "",
    fill: "none",
    stroke: series.colour ?? seriesColour(index),
    "stroke-width": 2,
    "stroke-dasharray": SERIES_DASHES[index % SERIES_DASHES.length],
    ...shared,
  });
}

/**
 * @param {Chart} spec
 * @param {number} index
 * @param {Point} point
 * @param {Scales} scales
 * @param {number} [place] across, on a line
 * @returns {SVGGElement}
 */
function pointMark(spec, index, point, scales, place) {
  const series = spec.series[index];
  const [x, y] = [scales.x, scales.y].map((scale) => (/** @type {number} */ at) => scale(at) ?? 0);
  const colour = series.colour ?? seriesColour(index);
  const sideBySide = spec.mark === "bars" || spec.mark === "dots";
  const slot = sideBySide ? Math.min(44, (0.8 * (x(1) - x(0))) / spec.series.length) : 0;
  const middle = place ?? x(point.x) + slot * (index - (spec.series.length - 1) / 2);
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
 * @param {boolean} onRight where its name goes
 * @returns {SVGGElement}
 */
function ruleMark(rule, { x, y }, onRight) {
  const [left, right] = x.range();
  const level = y(rule.y) ?? 0;
  return shape(
    "g",
    {},
    shape("path", { d: `M${left},${level}H${right}`, stroke: INK, "stroke-dasharray": "4 3" }),
    label(onRight ? right : left + 2, level - 9, rule.name, {
      "font-size": 11,
      "text-anchor": onRight ? "end" : "start",
      ...HALO,
    }),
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
  const isOneBar = spec.mark === "bars" && spec.series.length === 1;
  const bar = { x: -5, y: -6, width: 10, height: 12, opacity: 0.8 };
  /** @type {import("./legend.js").LegendEntry[]} */
  const entries = spec.series.map((series, index) => [
    isOneBar
      ? shape("rect", { ...bar, fill: series.colour ?? seriesColour(0) })
      : seriesSymbol(series, index, 0, 0),
    clipped(series.name, 70) + (series.points.length === 0 ? " (no value)" : ""),
  ]);
  if (spec.intervalName) {
    entries.push([
      shape("path", { d: "M-3,-6h6m-3,0v12m-3,0h6", stroke: INK, fill: "none" }),
      spec.intervalName,
    ]);
  }
  return entries;
}

/**
 * @param {Chart} spec
 * @param {Scales} scales
 * @returns {{layers: SVGGElement[], crowded: boolean}} crowded if some symbols were moved apart
 */
function seriesLayers(spec, scales) {
  const joined = spec.mark === "line" || spec.mark === "steps";
  /** @type {import("./chart_overlaps.js").Course[]} */
  const courses = spec.series.map(({ points }) =>
    points.map(({ x, y }) => [scales.x(x) ?? 0, scales.y(y) ?? 0]),
  );
  const dashes = sharedDashes(courses);
  const [left, right] = scales.x.range();
  const spreads = spec.mark === "line" && courses.every(({ length }) => length <= MOST_SYMBOLS);
  const places = spreads ? symbolPlaces(courses, [left, right]) : [];
  const lines = joined
    ? courses.map((course, index) => seriesLine(spec, index, course, dashes[index]))
    : [];
  const marks = spec.series.map(({ points }, index) => {
    const group = shape("g", { class: "series" });
    points.forEach((point, at) =>
      group.append(pointMark(spec, index, point, scales, places[index]?.[at])),
    );
    return group;
  });
  const crowded = places.some((own, index) => own.some((x, at) => x !== courses[index][at][0]));
  return { layers: [shape("g", { class: "lines" }, ...lines), ...marks], crowded };
}

/**
 * @param {Chart} spec
 * @param {number} wanted the width, unless it is projected
 * @param {number} wantedHeight
 * @returns {HTMLElement}
 */
export function chart(spec, wanted = 660, wantedHeight = 340) {
  const [width, height] = isPresenting() ? PROJECTED_CHART_SIZE : [wanted, wantedHeight];
  const points = spec.series.flatMap((series) => series.points);
  const levels = points.flatMap((point) => [point.y, ...(point.interval ?? [])]);
  levels.push(...(spec.rules ?? []).map((rule) => rule.y));
  const places = points.map((point) => point.x);
  const xAxis = spec.x.measured ? { ...spec.x, ticks: [...new Set(places)] } : spec.x;
  /** @type {[number, number]} */
  const across = [52, width - 14];
  const floor = height - 44;
  const scales = {
    x: axisScale(xAxis, [...places, ...(xAxis.ticks ?? [])], across, spec.mark === "bars"),
    y: axisScale(spec.y, levels, [floor, 28], false),
  };
  const [first, last] = scales.x.domain();
  const bands = bandLayer(spec.bands ?? [], (at) => scales.x(at) ?? 0, [first, last], [20, floor]);
  const { layers, crowded } = seriesLayers(spec, scales);
  const entries = [...chartKey(spec), ...drawnKey([bands])];
  if (crowded)
    entries.push([
      label(0, 0, "↔", { "text-anchor": "middle" }),
      "symbols that would overlap stand side by side",
    ]);
  const bottom = height + slantRoom(xAxis, across[1] - across[0]);
  const key = legend(entries, bottom, width);
  const svg = paint(picture(spec.title), width, bottom + key.height, [
    bands,
    leftAxis(tickedAtCounts(spec.y, levels), scales.y, across),
    bottomAxis(xAxis, scales.x, floor),
    ...layers,
    ...(spec.rules ?? []).map((rule, index) => ruleMark(rule, scales, index % 2 === 1)),
    key.drawing,
  ]);
  return figure(
    spec.title,
    svg,
    foldout("Numbers", () => chartNumbers(spec)),
  );
}
