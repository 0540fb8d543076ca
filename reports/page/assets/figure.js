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
