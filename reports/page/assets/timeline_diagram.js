// The space-time diagram of an event-driven run: parties against real time.
import * as d3 from "d3";
import { bottomAxis } from "./chart_axes.js";
import { ROWS_SHOWN, within } from "./cursor.js";
import { chosenLane, chosenRing, corruptName } from "./diagram_marks.js";
import { paint, picture, shape, steerablePicture, textWidth } from "./dom.js";
import { bandLayer, faultBands } from "./fault_bands.js";
import { clipped } from "./format.js";
import { steadyLegend } from "./legend.js";
import { isPresenting } from "./presentation.js";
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
import { causeLines } from "./timeline_marks.js";

/** @typedef {import("./timeline.js").Timeline} Timeline */
/** @typedef {import("./timeline_layers.js").Sight} Sight */

const TIMELINE_BOX = { width: 940, left: 112, right: 866, top: 32, height: 300 };
const PROJECTED_TIMELINE_BOX = { width: 580, left: 110, right: 504, top: 32, height: 208 };

/** @returns {typeof TIMELINE_BOX} */
function timelineBox() {
  return isPresenting() ? PROJECTED_TIMELINE_BOX : TIMELINE_BOX;
}

/**
 * @param {Timeline} timeline
 * @param {number} firstLane
 * @param {number} laneCount
 * @returns {Sight}
 */
function sightOf(timeline, firstLane, laneCount) {
  const { left, right, top, height } = timelineBox();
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
    class: "picker guide",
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
 * Names what the adversary sends beside its sender, wherever the name runs into no other.
 * @param {Sight} sight
 * @returns {SVGGElement}
 */
function corruptNameLayer({ timeline, parties, x, y, across }) {
  const { first, span, data } = timeline;
  const inSight = data.corrupt_messages.listed.filter(
    ({ at, sender }) => at >= first && at <= first + span && parties.includes(sender),
  );
  const layer = shape("g");
  /** @type {{left: number, right: number, level: number}[]} */
  const taken = [];
  for (const { at, sender, what, to = "all" } of inSight) {
    const text = clipped(`${what} (to ${to})`, 30);
    const width = 1.1 * textWidth(text, 10);
    const left = Math.min(x(at) + 8, across[1] - width);
    const level = [-10, 10, -21, 21]
      .map((shift) => y(sender) + shift)
      .find((wanted) =>
        taken.every(
          (box) => Math.abs(box.level - wanted) > 10 || box.right < left || box.left > left + width,
        ),
      );
    if (level === undefined) continue;
    taken.push({ left, right: left + width, level });
    layer.append(corruptName(left, level, text));
  }
  return layer;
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
  const { width, left, right } = timelineBox();
  const playing = isPresenting();
  const svg = playing
    ? picture(title)
    : steerablePicture(
        `${title}. The arrow keys choose a party and a turn.`,
        timelineKeys(timeline),
      );
  const bands = faultBands(timeline.data);
  const keyOfMarks = steadyLegend(width, playing ? 3 : 2);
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
    const stripe = Math.max(sight.laneHeight, 12);
    const edges = shape("rect", { x: left - 12, width: right - left + 22, height: down[1] + 8 });
    const layers = [
      !playing && chosenLane({ y: y(party) - stripe / 2, width, height: stripe }),
      bandLayer(bands, x, [first, first + span], [down[0] - 15, down[1] + 8]),
      shape(
        "g",
        { "clip-path": "url(#in-sight)" },
        lifelineLayer(sight),
        triggerLayer(sight, timeline.kinds),
        causeLines(causes.join("")),
        turnLayer(sight),
        fateLayer(sight),
        viewLayer(sight),
      ),
      moment &&
        chosenRing(x(moment.at), y(party), 12, playing ? "the latest turn" : "the chosen turn"),
    ];
    const key = keyOfMarks(layers, down[1] + 53);
    paint(svg, width, down[1] + 53 + key.height, [
      shape("clipPath", { id: "in-sight" }, edges),
      ...layers,
      corruptNameLayer(sight),
      laneNameLayer(sight),
      bottomAxis(axis, scale, down[1] + 8),
      key.drawing,
      !playing && turnPicker(sight),
    ]);
  });
  return svg;
}
