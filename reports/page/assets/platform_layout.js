// Where a platform's sites and cables go on a map.
import * as d3 from "d3";

/** @typedef {[x: number, y: number]} Spot */
/**
 * @typedef {object} Layout
 * @property {Spot[]} spots a site each
 * @property {(from: number, to: number) => string} arc the path between two sites
 * @property {string} graticule empty unless the sites stand at their coordinates
 * @property {string} coasts likewise
 * @property {string} remark
 */

/**
 * @param {Spot[]} spots
 * @param {number} from
 * @param {number} to
 * @returns {string}
 */
export function straightLine(spots, from, to) {
  return `M${spots[from].join()}L${spots[to].join()}`;
}

/**
 * @param {PlatformData} platform
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
function ringLayout({ sites }, width, height) {
  /** @type {Spot[]} */
  const spots = sites.map((_, index) => {
    const angle = (2 * Math.PI * index) / sites.length;
    return [
      width / 2 + (width / 2 - 110) * Math.sin(angle),
      height / 2 - (height / 2 - 30) * Math.cos(angle),
    ];
  });
  const remark = "No coordinates: the sites stand in a ring.";
  return {
    spots,
    arc: (from, to) => straightLine(spots, from, to),
    graticule: "",
    coasts: "",
    remark,
  };
}

/**
 * @param {number[]} steps east and north in turn, in tenths of a degree
 * @returns {Spot[]} longitudes and latitudes
 */
function coastPoints(steps) {
  let [east, north] = [0, 0];
  return d3
    .range(0, steps.length, 2)
    .map((at) => [(east += steps[at]) / 10, (north += steps[at + 1]) / 10]);
}

/**
 * The meridian opposite the widest gap between sites, so that the map's edge splits no cluster.
 * @param {number[]} longitudes
 * @returns {number}
 */
function centralMeridian(longitudes) {
  const sorted = [...longitudes].sort(d3.ascending);
  const gaps = d3.pairs([...sorted, sorted[0] + 360]);
  const [west, east] = gaps.reduce((widest, gap) =>
    gap[1] - gap[0] > widest[1] - widest[0] ? gap : widest,
  );
  return (west + east) / 2 - 180;
}

/**
 * @param {PlatformData} platform
 * @param {number} width
 * @param {number} height
 * @returns {Layout}
 */
export function platformLayout(platform, width, height) {
  const { sites } = platform;
  const coordinates = sites.flatMap(({ at }) => (at ? [at] : []));
  if (new Set(coordinates.map(String)).size < 2) return ringLayout(platform, width, height);

  const unplaced = sites.filter(({ at }) => !at);
  const projection = d3
    .geoNaturalEarth1()
    .rotate([-centralMeridian(coordinates.map(([longitude]) => longitude)), 0])
    .fitExtent(
      [
        [48, 24],
        [width - 48, height - (unplaced.length > 0 ? 60 : 24)],
      ],
      { type: "MultiPoint", coordinates },
    )
    .clipExtent([
      [0, 0],
      [width, height],
    ]);
  const path = d3.geoPath(projection);
  /** @type {Spot[]} */
  const spots = sites.map((site) => {
    const inRow = ((unplaced.indexOf(site) + 0.5) * width) / unplaced.length;
    return (site.at && projection(site.at)) ?? [inRow, height - 20];
  });
  const degrees =
    [30, 10, 5, 1].find((step) => (projection.scale() * step * Math.PI) / 180 < 120) ?? 1;
  const inRow = unplaced.length > 0 ? " Sites without coordinates stand in the bottom row." : "";
  return {
    spots,
    arc(from, to) {
      const [start, end] = [sites[from].at, sites[to].at];
      if (!start || !end) return straightLine(spots, from, to);
      return path({ type: "LineString", coordinates: [start, end] }) ?? "";
    },
    graticule: path(d3.geoGraticule().step([degrees, degrees])()) ?? "",
    coasts:
      path({ type: "MultiLineString", coordinates: platform.coastlines.map(coastPoints) }) ?? "",
    remark: `Grid lines are ${degrees}° apart.${inRow}`,
  };
}
