// A chain's blocks, laid out in columns by slot and in branches, and the chosen one.
import { within } from "./cursor.js";
import { groupedBy } from "./rows.js";

/** In the order of `BlockFate` in chain_data.cpp. */
export const BLOCK_FATES = /** @type {const} */ ([
  "confirmed",
  "pending",
  "orphaned",
  "conflicting",
]);
/** The main chain's, and those on either side of it. */
export const BRANCHES_SHOWN = 9;

/**
 * @typedef {object} TreeBlock
 * @property {number} place
 * @property {TreeBlock | undefined} parent none for genesis, or if it is left out
 * @property {number} slot
 * @property {number} proposer
 * @property {number} height
 * @property {(typeof BLOCK_FATES)[number]} fate
 * @property {boolean} corrupt
 * @property {boolean} empty
 * @property {number} made
 * @property {number} transactions
 * @property {number | undefined} firstWait
 * @property {number | undefined} commonWait
 * @property {ChainData["reorgs"][number] | undefined} reorg
 * @property {number} reach the greatest height among it and its descendants
 * @property {number} column
 * @property {number} branch 0 for the main chain; BRANCHES_SHOWN if there is no room for it
 */

/**
 * @param {ChainData} chain
 * @returns {TreeBlock[]}
 */
function unpackBlocks(chain) {
  const reorgs = new Map(chain.reorgs.map((reorg) => [reorg[0], reorg]));
  /** @type {TreeBlock[]} */
  const blocks = chain.blocks.map((packed, place) => {
    const [, slot, proposer, height, fate, flags, made, transactions, firstWait, commonWait] =
      packed;
    return {
      ...{ place, slot, proposer, height, made, transactions, firstWait, commonWait },
      parent: undefined,
      fate: BLOCK_FATES[fate],
      corrupt: (flags & 1) !== 0,
      empty: (flags & 2) !== 0,
      reorg: reorgs.get(place),
      reach: height,
      column: 0,
      branch: BRANCHES_SHOWN,
    };
  });
  for (const block of [...blocks].reverse()) {
    block.parent = blocks[chain.blocks[block.place][0]];
    if (block.parent) block.parent.reach = Math.max(block.parent.reach, block.reach);
  }
  return blocks;
}

/**
 * A block stays on its parent's branch if it can. Otherwise it takes the nearest branch that has
 * been clear since its parent, so that no line passes through another block.
 * @param {TreeBlock[][]} columns
 * @returns {void}
 */
function assignBranches(columns) {
  /** @type {(TreeBlock | undefined)[]} */
  const ends = Array.from({ length: BRANCHES_SHOWN });
  const rank = (/** @type {TreeBlock} */ { fate, reorg }) =>
    ["confirmed", "conflicting", "pending", "orphaned"].indexOf(fate) - (reorg ? 0.5 : 0);
  const sideBranch = (/** @type {(end: TreeBlock) => boolean} */ isFree) =>
    ends.findIndex((end, branch) => branch > 0 && (!end || isFree(end)));
  columns.forEach((blocks, column) => {
    for (const block of [...blocks].sort((a, b) => rank(a) - rank(b) || b.reach - a.reach)) {
      const { parent, fate } = block;
      const continues =
        parent &&
        ends[parent.branch] === parent &&
        (parent.branch > 0 || (fate === "pending" && block.reach === parent.reach));
      const choices = [
        fate === "confirmed" ? 0 : -1,
        continues ? parent.branch : -1,
        sideBranch((end) => end.column < (parent?.column ?? 0) && end.reach === end.height),
        sideBranch((end) => end.column < column && end.reach === end.height),
        sideBranch((end) => end.column < column),
      ];
      block.column = column;
      block.branch = choices.find((branch) => branch >= 0) ?? BRANCHES_SHOWN;
      if (block.branch < BRANCHES_SHOWN) ends[block.branch] = block;
    }
  });
}

export class BlockTree {
  /** @type {(() => void)[]} */
  #watchers = [];

  /** @param {ChainRunData} data */
  constructor(data) {
    this.data = data;
    this.chain = data.chain;
    this.blocks = unpackBlocks(data.chain);
    /** One for each slot that has a block. */
    this.columns = [...groupedBy(this.blocks, ({ slot }) => slot).values()];
    assignBranches(this.columns);
    /** The first blocks of the branches that left the main chain. */
    this.forks = this.blocks.filter(({ branch, parent }) => branch > 0 && parent?.branch === 0);
    this.chosen = this.blocks[data.chain.opening];
    if (data.chain.opening === 0) this.moveToColumn(1);
  }

  /**
   * @param {TreeBlock | undefined} block
   * @returns {string}
   */
  nameOf(block) {
    if (!block) return "a block that this page leaves out";
    if (block.height === 0) return "genesis";
    const when = `${this.chain.slot_word} ${block.slot}`;
    return block.empty
      ? `the empty block of ${when}`
      : `party ${block.proposer}'s block of ${when}`;
  }

  /**
   * @param {number} shown how many columns are in sight
   * @returns {number} just before the chosen block's rival in the conflict, if both fit; else Infinity
   */
  rivalColumn(shown) {
    const [earlier, later] = (this.chain.conflict ?? []).map(([place]) => this.blocks[place]);
    const fits = later === this.chosen && later.column - earlier?.column < shown - 1;
    return fits ? earlier.column - 1 : Infinity;
  }

  /** @returns {number} when the conflict came about, or else the first reorg; Infinity if neither did */
  troubledInstant() {
    return (this.chain.conflict?.[1] ?? this.chain.reorgs.at(0))?.[2] ?? Infinity;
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
   * @param {TreeBlock | undefined} block
   * @returns {void}
   */
  choose(block) {
    this.chosen = block ?? this.chosen;
    for (const redraw of this.#watchers) redraw();
  }

  /**
   * @param {number} column
   * @returns {void}
   */
  moveToColumn(column) {
    const blocks = this.columns[within(column, this.columns.length - 1)];
    this.choose(blocks.reduce((best, next) => (next.branch < best.branch ? next : best)));
  }

  /**
   * Goes round the blocks of the chosen slot.
   * @param {1 | -1} step
   * @returns {void}
   */
  moveInColumn(step) {
    const blocks = this.columns[this.chosen.column];
    this.choose(blocks.at((blocks.indexOf(this.chosen) + step) % blocks.length));
  }

  /**
   * Goes on to the next slot that has one of these, or round to the first.
   * @param {TreeBlock[]} blocks
   * @returns {void}
   */
  moveToNext(blocks) {
    this.choose(blocks.find(({ column }) => column > this.chosen.column) ?? blocks.at(0));
  }
}
