// Controls for the step, the party and the folding.
import { ROWS_SHOWN } from "./cursor.js";
import { button, chooser, html } from "./dom.js";
import { counted } from "./format.js";
import { foldRows } from "./rows.js";

/** @typedef {import("./cursor.js").Cursor} Cursor */

/**
 * A choice of a party, which others can follow.
 * @typedef {object} PartyChoice
 * @property {number} party
 * @property {(place: {party: number}) => void} moveTo
 * @property {(redraw: () => void) => void} watch
 */

/**
 * @param {{watch: (redraw: () => void) => void}} cursor
 * @param {string} name of one step
 * @param {{place: () => number, last: () => number, go: (place: number) => void, reading: () => string}} steps
 * @returns {HTMLElement}
 */
export function stepper(cursor, name, { place, last, go, reading }) {
  const slider = html("input", { type: "range", min: 0, "aria-label": name });
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  const text = html("span", { class: "reading" });
  cursor.watch(() => {
    slider.max = `${last()}`;
    slider.valueAsNumber = place();
    text.textContent = reading();
  });
  return html(
    "div",
    { class: "stepper" },
    button("◀", () => go(place() - 1), `Previous ${name.toLowerCase()}`),
    button("▶", () => go(place() + 1), `Next ${name.toLowerCase()}`),
    slider,
    text,
  );
}

/**
 * @param {Cursor} cursor
 * @returns {HTMLElement}
 */
export function roundStepper(cursor) {
  const { lastRound } = cursor.execution;
  return stepper(cursor, "Round", {
    place: () => cursor.round,
    last: () => lastRound,
    go: (round) => cursor.moveTo({ round }),
    reading: () => `Round ${cursor.round} of 0-${lastRound}`,
  });
}

/**
 * @param {PartyChoice} cursor
 * @param {number} parties
 * @returns {HTMLElement}
 */
export function partyPicker(cursor, parties) {
  const field = html("input", { type: "number", min: 0, max: parties - 1 });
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
