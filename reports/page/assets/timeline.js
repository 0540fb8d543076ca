// An event-driven execution, with the chosen party and moment, and the part that is in sight.
import * as d3 from "d3";
import { within } from "./cursor.js";
import { groupedBy } from "./rows.js";

/**
 * All of one party's turns at one instant.
 * @typedef {object} Moment
 * @property {number} party
 * @property {number} at
 * @property {Turn[]} turns
 * @property {number} view afterwards
 * @property {boolean} entersView
 */
/** @typedef {"id" | "site" | "decision"} LaneOrder */

const MOMENTS_IN_SIGHT = 40;
const CLOSEST_ZOOM = 4096;

/**
 * @param {PartyTimeline} timeline
 * @param {number} party
 * @returns {Moment[]}
 */
function momentsOf({ turns }, party) {
  let view = 0;
  const sorted = [...turns].sort((left, right) => left.at - right.at);
  return [...groupedBy(sorted, ({ at }) => at)].map(([at, own]) => {
    const before = view;
    view = Math.max(view, d3.max(own, (turn) => turn.view) ?? 0);
    return { party, at, turns: own, view, entersView: view > before };
  });
}

/**
 * @param {Moment[]} moments
 * @param {number} time
 * @returns {number} the place of the one that is nearest in time
 */
export function nearestMoment(moments, time) {
  return d3.scan(moments, (a, b) => Math.abs(a.at - time) - Math.abs(b.at - time)) ?? 0;
}

export class Timeline {
  /** @type {(() => void)[]} */
  #watchers = [];

  /** @param {EventRunData} data */
  constructor(data) {
    this.data = data;
    this.texts = data.timeline.texts;
    this.fates = data.timeline.parties;
    this.parties = d3.range(this.fates.length);
    this.moments = this.fates.map(momentsOf);
    const carried = this.fates.flatMap(({ turns }, party) =>
      turns.filter(({ from }) => from !== party),
    );
    /** Of the messages that set off another party's turn. */
    this.kinds = [...new Set(carried.flatMap(({ kind }) => kind ?? []))].sort(d3.ascending);
    const last = this.parties.map((party) =>
      Math.max(this.moments[party].at(-1)?.at ?? 0, this.fates[party].decision?.time ?? 0),
    );
    /** A little after the last that anybody did. */
    this.end = 1.04 * (d3.max(last) || data.delta);
    /** The parties from top to bottom. */
    this.lanes = this.parties;
    this.showsAllLanes = true;
    this.party = this.#openingParty();
    const own = this.moments[this.party];
    this.place = nearestMoment(own, this.fates[this.party].decision?.time ?? this.end);
    this.span = this.end * Math.min(1, MOMENTS_IN_SIGHT / Math.max(own.length, 1));
    this.first = 0;
    this.#centre();
    if (data.verdicts.failed) this.#takeInFirstDecision();
  }

  /** A disagreement has two sides, and both are to be in sight. */
  #takeInFirstDecision() {
    const earliest = d3.min(this.fates, ({ decision }) => decision?.time) ?? Infinity;
    if (earliest >= this.first) return;
    const last = this.first + this.span;
    this.first = Math.max(0, earliest - 0.1 * (last - earliest));
    this.span = last - this.first;
  }

  /** @returns {number} one that disagrees, or else one that is left waiting, or the first to decide */
  #openingParty() {
    const deciders = this.parties.filter((party) => this.fates[party].decision);
    const decision = (/** @type {number} */ party) => this.fates[party].decision;
    deciders.sort((a, b) => (decision(a)?.time ?? 0) - (decision(b)?.time ?? 0));
    const dissenter = deciders.find(
      (party) => decision(party)?.value !== decision(deciders[0])?.value,
    );
    const waiting = this.parties.find(
      (party) => !decision(party) && !this.isCorrupt(party) && this.moments[party].length > 0,
    );
    const troubled = this.data.verdicts.failed ? (dissenter ?? waiting) : undefined;
    return troubled ?? deciders.at(0) ?? waiting ?? 0;
  }

  #centre() {
    this.first = within((this.moment()?.at ?? 0) - this.span / 2, this.end - this.span);
  }

  /**
   * @param {number} party
   * @returns {boolean} by the end
   */
  isCorrupt(party) {
    return this.fates[party].corrupt_from !== undefined;
  }

  /** @returns {Moment | undefined} none for a party that never took a turn */
  moment() {
    return this.moments[this.party].at(this.place);
  }

  /**
   * The messages that led to the chosen moment, the latest first: the one that set it off, the one
   * that set off its sending, and so on.
   * @returns {{from: number, sent: number, kind: string, to: Moment}[]}
   */
  causes() {
    const path = [];
    const seen = new Set();
    for (let to = this.moment(); to && !seen.has(to);) {
      seen.add(to);
      const { party, turns } = to;
      const others = turns.filter(({ from }) => from !== undefined && from !== party);
      const { from, sent, kind } = others.find(({ decides }) => decides) ?? others.at(0) ?? {};
      if (from === undefined || sent === undefined || kind === undefined) break;
      path.push({ from, sent, kind: this.texts[kind], to });
      to = this.moments[from].find(({ at }) => at === sent);
    }
    return path;
  }

  /**
   * @param {() => void} redraw called now, and after each change
   * @returns {void}
   */
  watch(redraw) {
    this.#watchers.push(redraw);
    redraw();
  }

  /**
   * Without a `place`, another party keeps the time.
   * @param {{party?: number, place?: number}} where
   * @returns {void}
   */
  moveTo({ party = this.party, place }) {
    const time = this.moment()?.at ?? 0;
    this.party = within(party, this.parties.length - 1);
    const own = this.moments[this.party];
    this.place = within(place ?? nearestMoment(own, time), own.length - 1);
    const at = this.moment()?.at ?? this.first;
    if (at < this.first || at > this.first + this.span) this.#centre();
    for (const redraw of this.#watchers) redraw();
  }

  /**
   * @param {number} lanes downwards
   * @returns {void}
   */
  moveBy(lanes) {
    const lane = within(this.lanes.indexOf(this.party) + lanes, this.lanes.length - 1);
    this.moveTo({ party: this.lanes[lane] });
  }

  /**
   * @param {number} factor
   * @returns {void}
   */
  zoom(factor) {
    this.span = Math.max(Math.min(this.span / factor, this.end), this.end / CLOSEST_ZOOM);
    this.#centre();
    this.moveTo({});
  }

  /**
   * @param {LaneOrder} order
   * @returns {void}
   */
  arrange(order) {
    /** @type {Record<LaneOrder, (party: number) => number>} */
    const ranks = {
      id: (party) => party,
      site: (party) => this.data.platform?.site_of[party] ?? 0,
      decision: (party) => this.fates[party].decision?.time ?? Number.MAX_VALUE,
    };
    this.lanes = [...this.parties].sort((a, b) => ranks[order](a) - ranks[order](b));
    this.moveTo({});
  }
}
