// The chosen party and round of one execution, and the rows in which it is shown.
import { foldRows } from "./rows.js";
import { openingOf } from "./violation.js";

export const ROWS_SHOWN = 16;
const ROWS_PROJECTED = 9;

/**
 * @param {number} value
 * @param {number} most
 * @returns {number}
 */
export function within(value, most) {
  return Math.max(0, Math.min(value, most));
}

export class Cursor {
  /** @type {(() => void)[]} */
  #watchers = [];

  /**
   * @param {import("./execution.js").Execution} execution
   * @param {boolean} playing whether all that comes after the chosen round is held back
   */
  constructor(execution, playing = false) {
    this.execution = execution;
    this.playing = playing;
    this.rowsShown = playing ? ROWS_PROJECTED : ROWS_SHOWN;
    this.opening = openingOf(execution);
    const { party, round } = playing ? { party: 0, round: 0 } : this.opening;
    this.party = party;
    this.round = round;
    /** @type {import("./rows.js").Folding} */
    this.folding = execution.histories.lanes.length > this.rowsShown ? "outcome" : "history";
    this.rows = foldRows(execution, this.folding);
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
   * @param {number} round
   * @returns {boolean} whether it may be shown yet
   */
  reveals(round) {
    return !this.playing || round <= this.round;
  }

  /** @returns {number} */
  rowIndex() {
    return this.rows.findIndex((row) => row.parties.includes(this.party));
  }

  /**
   * @param {{party?: number, round?: number}} place
   * @returns {void}
   */
  moveTo({ party = this.party, round = this.round }) {
    this.party = within(party, this.execution.parties.length - 1);
    this.round = within(round, this.execution.lastRound);
    for (const redraw of this.#watchers) redraw();
  }

  /**
   * @param {number} index
   * @param {number} round
   * @returns {void}
   */
  moveToRow(index, round = this.round) {
    this.moveTo({
      party: this.rows[within(index, this.rows.length - 1)].representative(round),
      round,
    });
  }

  /**
   * @param {import("./rows.js").Folding} folding
   * @returns {void}
   */
  fold(folding) {
    this.folding = folding;
    this.rows = foldRows(this.execution, folding);
    this.moveTo({});
  }
}
