// The diagram's rows: parties folded by history, or more coarsely by outcome.
import * as d3 from "d3";
import { clipped, countedParties, formatParties } from "./format.js";

/** @typedef {import("./execution.js").Execution} Execution */
/** @typedef {"history" | "outcome"} Folding */
/**
 * A row's round.
 * @typedef {object} Cell
 * @property {{from: number, to: number, awake: number}[]} spans shares of the round and the row
 * @property {import("./execution.js").Sent[]} sent
 * @property {number} acting the share that took the step
 * @property {boolean} halted whether all have halted by this round
 */

/**
 * @template Item, Key
 * @param {Iterable<Item>} items
 * @param {(item: Item) => Key} keyOf
 * @returns {Map<Key, Item[]>} in order of first appearance
 */
export function groupedBy(items, keyOf) {
  /** @type {Map<Key, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export class Row {
  /** @type {Cell[]} */
  #cells = [];

  /**
   * @param {Execution} execution
   * @param {number[]} parties ascending; they share a role and an outcome
   */
  constructor(execution, parties) {
    this.execution = execution;
    this.parties = parties;
    this.corrupt = execution.lane(parties[0]).corrupt;
    this.corrupted = execution.lane(parties[0]).corrupted;
    const decisions = parties.flatMap((party) => execution.lane(party).decision ?? []);
    /** The earliest, where they differ inside their round. */
    this.decision = decisions.sort((left, right) => left.time - right.time).at(0);
  }

  /**
   * @param {number} round
   * @returns {boolean} whether it is corrupt once that round's steps are over
   */
  corruptIn(round) {
    return this.corrupt || (this.corrupted?.round ?? Infinity) <= round;
  }

  /** @returns {string} the scenario's groups, if the row is just those; else the parties */
  name() {
    const { execution, parties } = this;
    const groups = execution.groupsMaking(parties);
    const ids = formatParties(parties, 2);
    if (groups.length > 0) return clipped(`${groups.join(", ")}: ${ids}`, 17);
    if (parties.length === 1) return `Party ${ids}`;
    return ids.length <= 17 ? ids : countedParties(parties.length);
  }

  /** @returns {string} its name, and its role or input */
  terseName() {
    const [role] = this.traits().match(/leader|input .*/) ?? [];
    return role ? `${this.name()}, ${role}` : this.name();
  }

  /** @returns {string} */
  traits() {
    const { execution, parties } = this;
    const inputs = new Set(parties.map((party) => execution.lane(party).input));
    const [input] = inputs;
    const size = countedParties(parties.length);
    return [
      this.corrupt && "corrupt",
      this.corrupted && "corrupted",
      parties[0] === execution.data.leader && "leader",
      parties.length > 1 && this.name() !== size && size,
      !this.corrupted && inputs.size === 1 && input !== undefined && `input ${clipped(input, 6)}`,
    ]
      .filter(Boolean)
      .join(", ");
  }

  /**
   * @param {number} round
   * @returns {Cell}
   */
  cell(round) {
    return (this.#cells[round] ??= this.#summarize(round));
  }

  /**
   * @param {number} round
   * @returns {Cell}
   */
  #summarize(round) {
    const { execution, parties } = this;
    const alike = groupedBy(parties, (party) => execution.lane(party).steps[round]);
    const steps = [...alike].map(([number, { length }]) => ({
      ...execution.unpack(number),
      share: length / parties.length,
    }));
    const { delta } = execution.data;
    const changes = new Set([0, delta, ...steps.flatMap((step) => step.naps.flat())]);
    const spans = d3.pairs([...changes].sort(d3.ascending)).map(([start, end]) => {
      const awake = steps.filter(
        ({ naps }) => !naps.some(([from, to]) => from <= start && start < to),
      );
      return { from: start / delta, to: end / delta, awake: d3.sum(awake, (step) => step.share) };
    });
    return {
      spans,
      sent: [...new Set(steps.flatMap((step) => step.sent))],
      acting: d3.sum(steps, (step) => (step.facts ? step.share : 0)),
      halted: parties.every((party) => (execution.lane(party).halted ?? Infinity) <= round),
    };
  }

  /**
   * The party that stands for the row: one that does something in that round, if any does.
   * @param {number} round
   * @returns {number}
   */
  representative(round) {
    const acts = (/** @type {number} */ party) => {
      const { facts, sent } = this.execution.step(party, round);
      return facts !== null || sent.length > 0;
    };
    return this.parties.find(acts) ?? this.parties[0];
  }
}

/**
 * @param {Execution} execution
 * @param {Folding} folding
 * @returns {Row[]} in the order of their first parties; by outcome, in the order of deciding
 */
export function foldRows(execution, folding) {
  const outcome = (/** @type {number} */ party) => {
    const { corrupt, corrupted, decision } = execution.lane(party);
    const role = [
      party === execution.data.leader,
      corrupt,
      corrupted?.round,
      corrupted?.after_step,
    ];
    return [...role, decision?.value, decision?.round].join();
  };
  /** @type {(party: number) => string | number} */
  const keyOf = folding === "outcome" ? outcome : (party) => execution.histories.lane_of[party];
  const rows = [...groupedBy(execution.parties, keyOf).values()].map(
    (parties) => new Row(execution, parties),
  );
  if (folding === "history") return rows;
  const rank = (/** @type {Row} */ row) => {
    if (row.parties[0] === execution.data.leader) return -2;
    return row.corrupt || row.corrupted ? -1 : (row.decision?.round ?? Number.MAX_SAFE_INTEGER);
  };
  return rows.sort((left, right) => rank(left) - rank(right));
}
