// A titled picture that can be saved as SVG.
import { button, html } from "./dom.js";

/**
 * @param {SVGSVGElement} svg
 * @param {string} title
 * @returns {void}
 */
function saveSvg(svg, title) {
  // XML cannot hold control characters, though a site's name can.
  const text = new XMLSerializer().serializeToString(svg).replace(/\p{Cc}/gu, " ");
  const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  const name = (title.toLowerCase().match(/[a-z0-9]+/g) ?? ["figure"]).join("-");
  html("a", { href, download: `${name}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {string} title
 * @param {SVGSVGElement} svg
 * @param {...import("./dom.js").Child} below
 * @returns {HTMLElement}
 */
export function figure(title, svg, ...below) {
  const save = button("Save SVG", () => saveSvg(svg, title), `Save SVG: ${title}`);
  const caption = html("figcaption", {}, html("h2", {}, title), save);
  return html("figure", { class: "card", "aria-label": title }, caption, svg, ...below);
}

/**
 * A diagram with its controls, beside the panel that tells of its chosen part.
 * @param {object} parts
 * @param {string} parts.title
 * @param {SVGSVGElement} parts.svg
 * @param {string} parts.hint
 * @param {import("./dom.js").Child[]} parts.controls
 * @param {string | false} parts.remark
 * @param {HTMLElement | false} parts.attack the list of corrupt messages
 * @param {HTMLElement} parts.panel
 * @returns {HTMLElement}
 */
export function inspectedFigure({ title, svg, hint, controls, remark, attack, panel }) {
  const drawn = figure(
    title,
    svg,
    html("div", { class: "controls" }, ...controls),
    attack,
    remark && html("p", { class: "muted" }, remark),
  );
  drawn.querySelector("h2")?.after(html("span", { class: "muted hint" }, hint));
  return html("div", { class: "split" }, drawn, html("div", { class: "card aside" }, panel));
}
