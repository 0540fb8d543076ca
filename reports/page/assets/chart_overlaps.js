// Keeps a chart's series from hiding one another where they coincide.
import * as d3 from "d3";
import { groupedBy } from "./rows.js";

/** @typedef {[x: number, y: number][]} Course A series' points, in the picture. */

const TOO_CLOSE = 2.5;
const SYMBOLS_TOUCH = 6;
const SYMBOL_STEP = 10;
const SHARED_DASH = 9;

/**
 * Lines that run together take turns along their length.
 * @param {Course[]} courses
 * @returns {({"stroke-dasharray": string, "stroke-dashoffset": number} | undefined)[]} none for a line that runs alone
 */
export function sharedDashes(courses) {
  /** @type {(a: Course, b: Course) => boolean} */
  const coincide = (a, b) =>
    a.length === b.length &&
    a.every(([x, y], at) => Math.hypot(x - b[at][0], y - b[at][1]) < TOO_CLOSE);
  const bundles = groupedBy(courses, (course) => courses.find((other) => coincide(course, other)));
  return courses.map((course) => {
    const bundle = [...bundles.values()].find((members) => members.includes(course)) ?? [];
    if (bundle.length < 2 || course.length < 2) return undefined;
    return {
      "stroke-dasharray": `${SHARED_DASH} ${SHARED_DASH * (bundle.length - 1)}`,
      "stroke-dashoffset": -SHARED_DASH * bundle.indexOf(course),
    };
  });
}

/**
 * Symbols that would cover each other stand side by side, each at its own height.
 * @param {Course[]} courses
 * @param {[number, number]} across the limits
 * @returns {number[][]} where each point's symbol goes across
 */
export function symbolPlaces(courses, [left, right]) {
  const symbols = courses.map((course) => course.map(([x, y]) => ({ x, y, place: x })));
  const columns = [...new Set(symbols.flat().map(({ x }) => x))].sort(d3.ascending);
  const gaps = d3.pairs([-Infinity, ...columns, Infinity], (a, b) => b - a);
  for (const [x, column] of groupedBy(symbols.flat(), (symbol) => symbol.x)) {
    column.sort((a, b) => a.y - b.y);
    /** @type {(typeof column)[]} */
    const crowds = [];
    column.forEach((symbol, at) => {
      if (at === 0 || symbol.y - column[at - 1].y >= SYMBOLS_TOUCH) crowds.push([]);
      crowds.at(-1)?.push(symbol);
    });
    for (const crowd of crowds) {
      const at = columns.indexOf(x);
      const room = 0.85 * Math.min(gaps[at], gaps[at + 1]);
      const step = Math.max(SYMBOL_STEP / 2, Math.min(SYMBOL_STEP, room / crowd.length));
      const width = step * (crowd.length - 1);
      const start = Math.max(left, Math.min(x - width / 2, right - width));
      crowd.forEach((symbol, turn) => (symbol.place = start + step * turn));
    }
  }
  return symbols.map((course) => course.map(({ place }) => place));
}
