// The platform drawn by its coordinates, with its parties, the chosen one, and one message.
import * as d3 from "d3";
import { chosenRing } from "./diagram_marks.js";
import { foldout, HALO, label, paint, picture, shape, table, textWidth } from "./dom.js";
import { figure } from "./figure.js";
import { clipped, counted, countedParties, formatParties } from "./format.js";
import { drawnKey, keyed, legend } from "./legend.js";
import { CORRUPT, GRID, INK, MUTED, seriesColour } from "./palette.js";
import { platformLayout, straightLine } from "./platform_layout.js";
import { isPresenting } from "./presentation.js";
import { groupedBy } from "./rows.js";

/**
 * @typedef {object} MapFocus
 * @property {import("./stepper.js").PartyChoice} cursor
 * @property {string} flightName what the message is, for the legend
 * @property {() => {sender: number, recipient: number, name: string, delay: string} | undefined} flight
 */

const COAST_LOOK = { class: "coast", stroke: "#b3a272", "stroke-width": 0.9 };
const FLIGHT_LOOK = { stroke: INK, "stroke-width": 1.5, "stroke-dasharray": "6 3" };

/** @returns {{mapWidth: number, mapHeight: number}} */
function mapSize() {
  return isPresenting() ? { mapWidth: 600, mapHeight: 310 } : { mapWidth: 860, mapHeight: 430 };
}

/**
 * @param {number} radius
 * @param {number} corruptShare drawn as a square inside
 * @returns {SVGElement}
 */
function siteMark(radius, corruptShare) {
  if (radius === 0)
    return keyed(shape("circle", { r: 2, fill: "white", stroke: MUTED }), "site with no party");
  const side = 1.6 * radius * Math.sqrt(corruptShare);
  const disc = shape("circle", { r: radius, fill: "#9cc4e4", stroke: seriesColour(0) });
  const square = shape("rect", {
    x: -side / 2,
    y: -side / 2,
    width: side,
    height: side,
    fill: CORRUPT,
  });
  return shape(
    "g",
    {},
    keyed(disc, "site, sized by its parties", () => siteMark(6, 0)),
    corruptShare > 0 && keyed(square, "its corrupt share", () => siteMark(6, 0.5)),
  );
}

/**
 * @param {string} d
 * @param {string} meaning
 * @param {import("./dom.js").Attributes} look
 * @returns {SVGPathElement}
 */
function mapLine(d, meaning, look) {
  const line = shape("path", { d, fill: "none", "stroke-linejoin": "round", ...look });
  return keyed(line, meaning, () => mapLine("M-10,0H10", meaning, look));
}

/**
 * Names as many sites as fit without touching a mark or each other, in the given order.
 * @param {{name: string, x: number, y: number, radius: number}[]} sites
 * @returns {SVGGElement}
 */
function siteNames(sites) {
  const layer = shape("g", {
    "font-size": 10,
    ...HALO,
  });
  const taken = sites.map(({ x, y, radius }) => {
    const half = Math.max(radius, 3);
    return [x - half, y - half, x + half, y + half];
  });
  for (const { name, x, y, radius } of sites) {
    const text = clipped(name, 20);
    const [width, gap] = [textWidth(text, 10), radius + 5];
    const boxes = [
      [x + gap, y],
      [x - gap - width, y],
      [x - width / 2, y - gap - 5],
      [x - width / 2, y + gap + 5],
    ].map(([left, middle]) => [left, middle - 5, left + width, middle + 5]);
    const free = boxes.find(
      ([left, top, right, bottom]) =>
        left > 0 &&
        right < mapSize().mapWidth &&
        taken.every(
          (box) => right <= box[0] || left >= box[2] || bottom <= box[1] || top >= box[3],
        ),
    );
    if (!free) continue;
    taken.push(free);
    layer.append(label(free[0] + width / 2, free[1] + 5, text, { "text-anchor": "middle" }));
  }
  return layer;
}

/**
 * @param {MapFocus} focus
 * @param {PlatformData} platform
 * @param {import("./platform_layout.js").Layout} layout
 * @returns {SVGGElement} the chosen party and the message, kept up to date
 */
function mapOverlay({ cursor, flight, flightName }, platform, layout) {
  const overlay = shape("g", { "pointer-events": "none" });
  const siteName = (/** @type {number} */ party) =>
    clipped(platform.sites[platform.site_of[party]].name, 30);
  cursor.watch(() => {
    const [cx, cy] = layout.spots[platform.site_of[cursor.party]];
    overlay.replaceChildren(chosenRing(cx, cy, 10, "the chosen party"));
    const message = flight();
    if (!message) return;
    const { sender, recipient, name, delay } = message;
    const d = straightLine(layout.spots, platform.site_of[sender], platform.site_of[recipient]);
    const text = `${name}: ${siteName(sender)} to ${siteName(recipient)}, ${delay}`;
    overlay.append(mapLine(d, flightName, FLIGHT_LOOK), label(8, mapSize().mapHeight + 14, text));
  });
  return overlay;
}

/**
 * @param {PlatformData} platform
 * @param {(party: number) => boolean} isCorrupt
 * @param {MapFocus} [focus]
 * @returns {HTMLElement}
 */
export function platformMap(platform, isCorrupt, focus) {
  const { mapWidth, mapHeight } = mapSize();
  const layout = platformLayout(platform, mapWidth, mapHeight);
  const residents = groupedBy(platform.site_of.keys(), (party) => platform.site_of[party]);
  const most = d3.max([...residents.values()], ({ length }) => length) ?? 1;
  const sites = platform.sites.map(({ name }, index) => {
    const parties = residents.get(index) ?? [];
    const corrupt = parties.filter(isCorrupt);
    const radius =
      parties.length > 0
        ? 2 + (residents.size > 100 ? 2 : 5) * Math.sqrt(parties.length / most)
        : 0;
    return { name, parties, corrupt, radius, x: layout.spots[index][0], y: layout.spots[index][1] };
  });
  sites.sort((left, right) => right.radius - left.radius);
  const marks = sites.map(({ name, parties, corrupt, radius, x, y }) => {
    const tip = shape(
      "title",
      {},
      `${name}: ${countedParties(parties.length)}, ${corrupt.length} corrupt`,
    );
    const mark = shape(
      "g",
      { class: "site", transform: `translate(${x},${y})` },
      tip,
      siteMark(radius, corrupt.length / parties.length),
    );
    if (focus && parties.length > 0)
      mark.addEventListener("click", () => focus.cursor.moveTo({ party: parties[0] }));
    return mark;
  });
  const hidden = platform.cable_count - platform.cables.length;
  const remark =
    layout.remark + (hidden > 0 ? ` Its ${counted(hidden, "cable")} are too many to draw.` : "");
  const cables = platform.cables.map((ends) => layout.arc(...ends)).join("");
  const layers = [
    mapLine(layout.coasts, "coast (Natural Earth)", COAST_LOOK),
    mapLine(cables, "cable", { stroke: "#6f8fb3", opacity: 0.75 }),
    focus && mapOverlay(focus, platform, layout),
    siteNames(sites),
    shape("g", {}, ...marks),
  ];
  // The message comes and goes with the chosen step.
  const flight = focus && mapLine("M0,0", focus.flightName, FLIGHT_LOOK);
  const key = legend(drawnKey([...marks, ...layers, flight]), mapHeight + 28, mapWidth);
  const title = `Platform: ${platform.name}`;
  const svg = paint(picture(title), mapWidth, mapHeight + 28 + key.height, [
    shape("rect", { class: "guide", width: mapWidth, height: mapHeight, rx: 6, fill: "#f7f9fc" }),
    shape("path", { class: "guide", d: layout.graticule, fill: "none", stroke: GRID }),
    ...layers,
    label(mapWidth - 6, 11, remark, {
      "font-size": 10,
      fill: MUTED,
      "text-anchor": "end",
      ...HALO,
    }),
    key.drawing,
  ]);
  const rows = () =>
    sites.map(({ name, parties, corrupt }) => [
      name,
      formatParties(parties),
      formatParties(corrupt),
    ]);
  return figure(
    title,
    svg,
    foldout(counted(sites.length, "site"), () => table(["Site", "Parties", "Corrupt"], rows())),
  );
}
