// The top of every page: the answer, then the figures behind it.
import { html } from "./dom.js";
import { formatNumber } from "./format.js";
import { presentButton } from "./presentation.js";

/** @typedef {"holds" | "violated" | "warning" | "not-applicable" | "plain"} Tone */

/** @type {Record<Tone, string>} */
const TONE_SIGNS = { holds: "✓", violated: "✗", warning: "!", "not-applicable": "–", plain: "i" };

/**
 * @param {Tone} tone
 * @param {string} text
 * @returns {HTMLElement}
 */
export function chip(tone, text) {
  return html(
    "span",
    { class: `chip ${tone}` },
    html("b", { "aria-hidden": "true" }, TONE_SIGNS[tone]),
    text,
  );
}

/**
 * @param {string} protocol
 * @param {string} rho
 * @param {ExceededClaim} claim
 * @returns {HTMLElement | null}
 */
export function claimNotice(protocol, rho, claim) {
  if (!claim) return null;
  const isPlain = /^[\d.]+$/.test(claim.text);
  const limit = isPlain ? claim.text : `${claim.text} ≈ ${formatNumber(claim.value)}`;
  return html(
    "p",
    { class: "notice warning" },
    html("b", {}, `rho ${rho} is above what ${protocol} claims. `),
    `It promises nothing past rho = ${limit}.`,
  );
}

/**
 * @typedef {object} Banner
 * @property {Tone} tone
 * @property {string} headline
 * @property {string} setting what ran
 * @property {import("./dom.js").Child} [notice] a caution about the setting
 * @property {import("./dom.js").Child[]} [details]
 * @property {[figure: string, meaning: string][]} [figures]
 */

/**
 * @param {Banner} content
 * @returns {HTMLElement}
 */
export function banner({ tone, headline, setting, notice, details = [], figures = [] }) {
  const tiles = figures.map(([figure, meaning]) =>
    html("div", {}, html("dt", {}, meaning), html("dd", {}, figure)),
  );
  return html(
    "header",
    { class: `card banner ${tone}` },
    html("span", { class: "sign", "aria-hidden": "true" }, TONE_SIGNS[tone]),
    html(
      "div",
      { class: "answer" },
      html("h1", {}, headline),
      html("p", { class: "muted" }, setting),
    ),
    tiles.length > 0 && html("dl", {}, ...tiles),
    presentButton(),
    html("div", { class: "details" }, notice, ...details),
  );
}
