// A chart's scales and axes.
import * as d3 from "d3";
import { label, shape, textWidth } from "./dom.js";
import { clipped, formatNumber } from "./format.js";
import { GRID, MUTED, NEUTRAL } from "./palette.js";

/**
 * @typedef {object} Axis
 * @property {string} label with the unit
 * @property {string[]} [categories] the names of the positions 0, 1, ...
 * @property {boolean} [log]
 * @property {boolean} [floating] need not start at zero
 * @property {boolean} [whole] ticks at integers only
 * @property {number[]} [ticks]
 * @property {boolean} [measured] ticks wherever a series has a point
 */
/** @typedef {d3.ScaleContinuousNumeric<number, number>} Scale */

const MOST_CATEGORIES_NAMED = 40;

/**
 * @param {Axis} axis
 * @param {number[]} values
 * @param {[number, number]} range
 * @param {boolean} slotted whether each integer needs room on both sides
 * @returns {Scale}
 */
export function axisScale(axis, values, range, slotted) {
  const [least = 0, most = 1] = d3.extent(values);
  if (axis.categories)
    return d3
      .scaleLinear()
      .domain([-0.5, axis.categories.length - 0.5])
      .range(range);
  if (slotted)
    return d3
      .scaleLinear()
      .domain([least - 0.5, most + 0.5])
      .range(range);
  if (axis.log)
    return d3
      .scaleLog()
      .domain([least / 1.2, most * 1.2])
      .range(range);
  const base = axis.floating ? least : Math.min(least, 0);
  const margin = (most - base || most || 1) * (range[0] > range[1] ? 0.12 : 0.04);
  const start = axis.floating ? base - margin : base;
  return d3
    .scaleLinear()
    .domain([start, most + margin])
    .range(range);
}

/**
 * @param {Axis} axis
 * @param {number} value
 * @returns {string}
 */
export function axisText(axis, value) {
  return axis.categories?.[value] ?? formatNumber(value);
}

/**
 * @param {Axis} axis
 * @param {Scale} scale
 * @returns {number[]}
 */
function axisTicks(axis, scale) {
  if (axis.ticks) return axis.ticks;
  if (axis.categories) {
    const count = axis.categories.length;
    return d3.range(0, count, Math.ceil(count / MOST_CATEGORIES_NAMED));
  }
  if (!axis.log)
    return scale
      .ticks(Math.abs(scale.range()[1] - scale.range()[0]) < 200 ? 4 : 6)
      .filter((tick) => !axis.whole || Number.isInteger(tick));
  const [least, most] = scale.domain();
  const leading = most / least > 300 ? /^1e/ : /^[125]e/;
  return scale.ticks().filter((tick) => leading.test(tick.toExponential(0)));
}

/**
 * @param {Axis} axis
 * @param {number[]} values
 * @returns {Axis} with a tick at every integer, if the values are small counts such as rounds
 */
export function tickedAtCounts(axis, values) {
  const most = d3.max(values) ?? Infinity;
  const areCounts = most <= 10 && values.every((value) => Number.isInteger(value) && value >= 0);
  return areCounts && !axis.log && !axis.floating ? { ticks: d3.range(most + 1), ...axis } : axis;
}

/**
 * @param {Axis} axis
 * @param {number} width
 * @returns {number} the height that slanted names need; 0 if they fit upright
 */
export function slantRoom(axis, width) {
  const names = axis.categories ?? [];
  const longest = Math.min(d3.max(names, (name) => name.length) ?? 0, 22);
  return longest * 6.2 * Math.min(names.length, MOST_CATEGORIES_NAMED) > width ? longest * 3.6 : 0;
}

/**
 * @param {Axis} axis
 * @param {Scale} scale
 * @param {number[]} ticks
 * @returns {Set<number>} those whose numbers have room, the last always among them
 */
function legibleTicks(axis, scale, ticks) {
  if (axis.categories) return new Set(ticks);
  const legible = new Set();
  let free = Infinity;
  for (const tick of [...ticks].sort(d3.descending)) {
    const [middle, half] = [scale(tick) ?? 0, textWidth(axisText(axis, tick), 11) / 2 + 2];
    if (middle + half > free) continue;
    legible.add(tick);
    free = middle - half;
  }
  return legible;
}

/**
 * @param {Axis} axis
 * @param {Scale} scale
 * @param {number} y
 * @returns {SVGGElement}
 */
export function bottomAxis(axis, scale, y) {
  const [left, right] = scale.range();
  const room = slantRoom(axis, right - left);
  const group = shape("g", { class: "guide across", transform: `translate(0,${y})`, color: MUTED });
  const values = axisTicks(axis, scale);
  const legible = legibleTicks(axis, scale, values);
  const ticks = d3.axisBottom(scale).tickValues(values).tickSizeOuter(0);
  const drawn = d3
    .select(group)
    .call(
      ticks.tickFormat((tick) => (legible.has(+tick) ? clipped(axisText(axis, +tick), 22) : "")),
    );
  drawn
    .attr("font-family", null)
    .attr("font-size", 11)
    .selectAll("path, line")
    .attr("stroke", NEUTRAL);
  if (room > 0) drawn.selectAll("text").attr("transform", "rotate(-35)").attr("text-anchor", "end");
  group.append(label((left + right) / 2, 33 + room, axis.label, { fill: MUTED, "font-size": 12 }));
  return group;
}

/**
 * With grid lines from `left` to `right`.
 * @param {Axis} axis
 * @param {Scale} scale
 * @param {[number, number]} across
 * @returns {SVGGElement}
 */
export function leftAxis(axis, scale, [left, right]) {
  const group = shape("g", { transform: `translate(${left},0)`, color: MUTED });
  const ticks = d3
    .axisLeft(scale)
    .tickValues(axisTicks(axis, scale))
    .tickSize(left - right);
  const text = (/** @type {number} */ tick) =>
    tick >= 1e6 ? d3.format("~s")(tick) : formatNumber(tick);
  const drawn = d3.select(group).call(ticks.tickPadding(6).tickFormat((tick) => text(+tick)));
  drawn.attr("font-family", null).attr("font-size", 11).select("path").remove();
  drawn.selectAll("line").attr("stroke", GRID);
  group.append(
    label(2 - left, 10, axis.label, { fill: MUTED, "font-size": 12, "text-anchor": "start" }),
  );
  return group;
}
