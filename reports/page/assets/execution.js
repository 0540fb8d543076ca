// Reads the packed data of one execution.
import * as d3 from "d3";
import { durationText, timeUnitOf } from "./run_clock.js";

/**
 * @typedef {object} Sent
 * @property {string} kind
 * @property {string} value empty for a kind that holds none
 * @property {number} weight how many parties signed what it carries
 * @property {number} lag the rounds until it can be read
 * @property {Bitmap | null} audience null for everyone
 * @property {boolean} corrupt whether the adversary sent it
 */
/**
 * @typedef {object} Step
 * @property {string} note
 * @property {number[] | null} facts what it knew; null if it took no step
 * @property {Histories["tests"]} tests
 * @property {Sent[]} sent
 * @property {Nap[]} naps
 */

/**
 * @param {Bitmap} bitmap
 * @param {number} party
 * @returns {boolean}
 */
export function inBitmap(bitmap, party) {
  return ((parseInt(bitmap[party >> 2] ?? "0", 16) >> (party & 3)) & 1) === 1;
}

/**
 * @param {Lane} lane
 * @returns {boolean} whether it is corrupt by the end
 */
export function everCorrupt({ corrupt, corrupted }) {
  return corrupt || corrupted !== undefined;
}

export class Execution {
  /** @param {RunData} data */
  constructor(data) {
    this.data = data;
    this.histories = data.histories;
    this.parties = d3.range(data.histories.lane_of.length);
    this.lastRound = data.rounds.length - 1;
    /** @type {Sent[]} */
    this.sent = data.histories.sent.map(([kind, value, weight, lag, audience, corrupt]) => ({
      kind,
      value,
      weight,
      lag,
      corrupt,
      audience: data.histories.audiences[audience] ?? null,
    }));
  }

  /**
   * @param {number} party
   * @returns {Lane}
   */
  lane(party) {
    return this.histories.lanes[this.histories.lane_of[party]];
  }

  /**
   * @param {number} number its place in the table of steps
   * @returns {Step}
   */
  unpack(number) {
    const [note, view, tests, sent, naps] = this.histories.steps[number];
    return {
      note: this.histories.notes[note],
      facts: this.histories.views[view] ?? null,
      tests: tests.map((test) => this.histories.tests[test]),
      sent: sent.map((message) => this.sent[message]),
      naps,
    };
  }

  /**
   * @param {number} party
   * @param {number} round
   * @returns {Step}
   */
  step(party, round) {
    return this.unpack(this.lane(party).steps[round]);
  }

  /**
   * @param {Bitmap} bitmap
   * @returns {number[]}
   */
  members(bitmap) {
    return this.parties.filter((party) => inBitmap(bitmap, party));
  }

  /**
   * @param {number[]} parties
   * @returns {string[]} the scenario's groups among them; none unless those are all of them
   */
  groupsMaking(parties) {
    const inside = this.data.groups.filter(({ members }) => {
      const shared = parties.filter((party) => inBitmap(members, party)).length;
      return shared > 0 && shared === this.members(members).length;
    });
    const named = parties.every((party) => inside.some(({ members }) => inBitmap(members, party)));
    return named ? inside.map(({ name }) => name) : [];
  }

  /** @returns {{name: string, size: number}} the unit of time that suits the network model */
  timeUnit() {
    return timeUnitOf(this.data);
  }

  /**
   * @param {number} time
   * @returns {string}
   */
  duration(time) {
    return durationText(this.data, time);
  }

  /** @returns {boolean} whether a time says more than its round does */
  hasClock() {
    return this.data.platform !== null || this.data.delta > 1;
  }
}
