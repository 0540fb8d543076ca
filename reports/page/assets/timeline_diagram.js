// The space-time diagram of an event-driven run: parties against real time.
import * as d3 from "d3";
import { bottomAxis } from "./chart_axes.js";
import { ROWS_SHOWN, within } from "./cursor.js";
import { paint, shape, steerablePicture } from "./dom.js";
import { bandKey, bandLayer, faultBands } from "./fault_bands.js";
import { legend } from "./legend.js";
import { HIGHLIGHT } from "./palette.js";
import { timeAxisOf } from "./run_clock.js";
import { nearestMoment } from "./timeline.js";
import {
  fateLayer,
  laneNameLayer,
  lifelineLayer,
  triggerLayer,
  turnLayer,
  viewLayer,
} from "./timeline_layers.js";
import { causeLines, chosenRing, timelineKey } from "./timeline_marks.js";

/** @typedef {import("./timeline.js").Timeline} Timeline */
/** @typedef {import("./timeline_layers.js").Sight} Sight */

const TIMELINE_BOX = { width: 940, left: 112, right: 866, top: 32, height: 300 };

/**
 * @param {Timeline} timeline
 * @param {number} firstLane
 * @param {number} laneCount
 * @returns {Sight}
 */
function sightOf(timeline, firstLane, laneCount) {
  const { left, right, top, height } = TIMELINE_BOX;
  const laneHeight = Math.min(52, height / laneCount);
  const laneOf = new Map(timeline.lanes.map((party, lane) => [party, lane - firstLane]));
  const rounded = (/** @type {number} */ pixels) => Math.round(pixels * 10) / 10;
  return {
    timeline,
    parties: timeline.lanes.slice(firstLane, firstLane + laneCount),
    laneHeight,
    x: (time) => rounded(left + ((time - timeline.first) * (right - left)) / timeline.span),
    y: (party) =>
      rounded(top + (within((laneOf.get(party) ?? 0) + 1, laneCount + 1) - 0.5) * laneHeight),
    across: [left, right],
    down: [top, top + laneCount * laneHeight],
  };
}

/**
 * @param {Sight} sight
 * @returns {SVGRectElement} a click on it chooses the nearest turn
 */
function turnPicker({ timeline, parties, laneHeight, x, y, across, down }) {
  const area = shape("rect", {
    class: "picker",
    y: down[0],
    width: TIMELINE_BOX.width,
    height: down[1] - down[0],
    fill: "transparent",
  });
  area.addEventListener("click", (event) => {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      area.getScreenCTM()?.inverse(),
    );
    const time = timeline.first + ((point.x - across[0]) * timeline.span) / (across[1] - across[0]);
    const near = parties.filter(
      (party) => Math.abs(y(party) - point.y) <= Math.max(laneHeight / 2 + 0.1, 4),
    );
    const choices = near.map((party) => {
      const place = nearestMoment(timeline.moments[party], time);
      const at = timeline.moments[party].at(place)?.at ?? -timeline.end;
      return { party, place, distance: Math.hypot(x(at) - point.x, y(party) - point.y) };
    });
    timeline.moveTo(choices.sort((a, b) => a.distance - b.distance).at(0) ?? {});
  });
  return area;
}

/**
 * @param {Timeline} timeline
 * @returns {Record<string, () => void>}
 */
function timelineKeys(timeline) {
  return {
    ArrowLeft: () => timeline.moveTo({ place: timeline.place - 1 }),
    ArrowRight: () => timeline.moveTo({ place: timeline.place + 1 }),
    Home: () => timeline.moveTo({ place: 0 }),
    End: () => timeline.moveTo({ place: Infinity }),
    ArrowUp: () => timeline.moveBy(-1),
    ArrowDown: () => timeline.moveBy(1),
    PageUp: () => timeline.moveBy(-ROWS_SHOWN),
    PageDown: () => timeline.moveBy(ROWS_SHOWN),
    "+": () => timeline.zoom(2),
    "-": () => timeline.zoom(1 / 2),
  };
}

/**
 * @param {Timeline} timeline
 * @param {string} title
 * @returns {SVGSVGElement}
 */
export function timelineDiagram(timeline, title) {
  const { width, left, right } = TIMELINE_BOX;
  const svg = steerablePicture(
    `${title}. The arrow keys choose a party and a turn.`,
    timelineKeys(timeline),
  );
  const carried = timeline.fates.flatMap(({ turns }, party) =>
    turns.filter(({ from }) => from !== party),
  );
  const kinds = [...new Set(carried.flatMap(({ kind }) => kind ?? []))].sort(d3.ascending);
  const bands = faultBands(timeline.data);
  const entries = [...timelineKey(timeline, kinds), ...bandKey(bands)];
  const axis = timeAxisOf(timeline.data, timeline.end);
  let firstLane = 0;

  timeline.watch(() => {
    const { lanes, party, first, span } = timeline;
    const laneCount = timeline.showsAllLanes ? lanes.length : Math.min(ROWS_SHOWN, lanes.length);
    const chosen = lanes.indexOf(party);
    const isInSight = chosen >= firstLane && chosen < firstLane + laneCount;
    firstLane = within(isInSight ? firstLane : chosen - (laneCount >> 1), lanes.length - laneCount);
    const sight = sightOf(timeline, firstLane, laneCount);
    const { x, y, down } = sight;
    const moment = timeline.moment();
    const causes = timeline
      .causes()
      .map(({ from, sent, to }) => `M${x(sent)},${y(from)}L${x(to.at)},${y(to.party)}`);
    const scale = d3
      .scaleLinear()
      .domain([first / axis.size, (first + span) / axis.size])
      .range([left, right]);
    const key = legend(entries, down[1] + 54, width);
    const stripe = Math.max(sight.laneHeight, 12);
    const edges = shape("rect", { x: left - 12, width: right - left + 22, height: down[1] + 8 });
    paint(svg, width, down[1] + 54 + key.height, [
      shape("clipPath", { id: "in-sight" }, edges),
      shape("rect", {
        y: y(party) - stripe / 2,
        width,
        height: stripe,
        rx: 5,
        fill: HIGHLIGHT,
        opacity: 0.7,
      }),
      bandLayer(bands, x, [first, first + span], [down[0] - 15, down[1] + 8]),
      shape(
        "g",
        { "clip-path": "url(#in-sight)" },
        lifelineLayer(sight),
        triggerLayer(sight, kinds),
        causeLines(causes.join("")),
        turnLayer(sight),
        fateLayer(sight),
        viewLayer(sight),
      ),
      moment && chosenRing(x(moment.at), y(party), 12),
      laneNameLayer(sight),
      bottomAxis(axis, scale, down[1] + 8),
      key.drawing,
      turnPicker(sight),
    ]);
  });
  return svg;
}
