// Controls for the round, the party and the folding.
import { ROWS_SHOWN } from "./cursor.js";
import { button, chooser, html } from "./dom.js";
import { counted } from "./format.js";
import { foldRows } from "./rows.js";

/** @typedef {import("./cursor.js").Cursor} Cursor */

/**
 * @param {Cursor} cursor
 * @returns {HTMLElement}
 */
export function roundStepper(cursor) {
  const { lastRound } = cursor.execution;
  const slider = html("input", { type: "range", min: 0, max: lastRound, "aria-label": "Round" });
  slider.addEventListener("input", () => cursor.moveTo({ round: slider.valueAsNumber }));
  const reading = html("span", { class: "reading" });
  cursor.watch(() => {
    slider.valueAsNumber = cursor.round;
    reading.textContent = `Round ${cursor.round} of 0-${lastRound}`;
  });
  return html(
    "div",
    { class: "stepper" },
    button("◀", () => cursor.moveTo({ round: cursor.round - 1 }), "Previous round"),
    button("▶", () => cursor.moveTo({ round: cursor.round + 1 }), "Next round"),
    slider,
    reading,
  );
}

/**
 * @param {Cursor} cursor
 * @returns {HTMLElement}
 */
export function partyPicker(cursor) {
  const field = html("input", { type: "number", min: 0, max: cursor.execution.parties.length - 1 });
  field.addEventListener("input", () => {
    if (field.value !== "" && field.validity.valid) cursor.moveTo({ party: field.valueAsNumber });
  });
  cursor.watch(() => {
    if (field.valueAsNumber !== cursor.party) field.valueAsNumber = cursor.party;
  });
  return html("label", {}, "Party", field);
}

/**
 * @param {Cursor} cursor
 * @returns {HTMLElement}
 */
export function foldingChooser(cursor) {
  /** @type {import("./rows.js").Folding[]} */
  const foldings = ["history", "outcome"];
  const names = foldings.map(
    (folding) => `same ${folding} (${counted(foldRows(cursor.execution, folding).length, "lane")})`,
  );
  return chooser("Fold", names, foldings.indexOf(cursor.folding), (index) =>
    cursor.fold(foldings[index]),
  );
}

/**
 * @param {Cursor} cursor
 * @returns {HTMLElement} shown only while some lanes are out of sight
 */
export function lanePager(cursor) {
  const pager = html(
    "div",
    {},
    button("▲", () => cursor.moveToRow(cursor.rowIndex() - ROWS_SHOWN), "Earlier lanes"),
    " ",
    button("▼", () => cursor.moveToRow(cursor.rowIndex() + ROWS_SHOWN), "Later lanes"),
  );
  cursor.watch(() => (pager.hidden = cursor.rows.length <= ROWS_SHOWN));
  return pager;
}
