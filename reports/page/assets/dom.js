// Builds elements. Text is only ever appended as text, so no name can become markup.
import { INK } from "./palette.js";

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | undefined>} Attributes */

const PICTURE_FONT = "Inter, 'Helvetica Neue', Arial, sans-serif";
/** Keeps text readable over lines. */
export const HALO = { stroke: "white", "stroke-width": 3, "paint-order": "stroke" };
const ruler = document.createElement("canvas").getContext("2d");

/**
 * @template {Element} Made
 * @param {Made} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 * @returns {Made}
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function html(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * Shapes are styled by attributes alone, so that a saved picture needs no style sheet.
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 * @returns {SVGElementTagNameMap[Tag]}
 */
export function shape(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Text whose middle is at the height `y`.
 * @param {number} x
 * @param {number} y
 * @param {string} text
 * @param {Attributes} attributes
 * @returns {SVGTextElement}
 */
export function label(x, y, text, attributes = {}) {
  return shape("text", { x, y, dy: "0.35em", ...attributes }, text);
}

/**
 * @param {string} text
 * @param {number} size of the font
 * @returns {number}
 */
export function textWidth(text, size) {
  if (!ruler) return 0.6 * size * text.length;
  ruler.font = `${size}px ${PICTURE_FONT}`;
  return ruler.measureText(text).width;
}

/**
 * @param {string} title
 * @returns {SVGSVGElement}
 */
export function picture(title) {
  return shape("svg", {
    role: "img",
    "aria-label": title,
    "font-family": PICTURE_FONT,
    "font-size": 12,
    fill: INK,
  });
}

/**
 * A picture that takes the focus, and answers to keys.
 * @param {string} title
 * @param {Record<string, (() => void) | undefined>} moves by key
 * @returns {SVGSVGElement}
 */
export function steerablePicture(title, moves) {
  const svg = furnish(picture(title), { role: "application", tabindex: 0, class: "diagram" }, []);
  svg.addEventListener("keydown", (event) => {
    const move = moves[event.key];
    if (!move || event.altKey || event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    move();
  });
  return svg;
}

/**
 * Replaces all that a picture shows.
 * @param {SVGSVGElement} svg
 * @param {number} width
 * @param {number} height
 * @param {Child[]} shapes
 * @returns {SVGSVGElement}
 */
export function paint(svg, width, height, shapes) {
  svg.replaceChildren(shape("rect", { class: "guide", width, height, fill: "white" }));
  return furnish(svg, { viewBox: `0 0 ${width} ${height}`, width, height }, shapes);
}

/**
 * @param {string} text
 * @param {() => void} act
 * @param {string} [name] for a button whose text is only a sign
 * @returns {HTMLButtonElement}
 */
export function button(text, act, name) {
  const made = html("button", { type: "button", "aria-label": name, title: name }, text);
  made.addEventListener("click", act);
  return made;
}

/**
 * @param {string} name
 * @param {string[]} options
 * @param {number} chosen
 * @param {(index: number) => void} choose
 * @returns {HTMLLabelElement}
 */
export function chooser(name, options, chosen, choose) {
  const list = html(
    "select",
    { "aria-label": name },
    ...options.map((text) => html("option", {}, text)),
  );
  list.selectedIndex = chosen;
  list.addEventListener("change", () => choose(list.selectedIndex));
  return html("label", {}, name, list);
}

/**
 * @param {string[]} header
 * @param {Child[][]} rows
 * @returns {HTMLTableElement}
 */
export function table(header, rows) {
  const body = html("tbody");
  for (const row of rows) body.append(html("tr", {}, ...row.map((cell) => html("td", {}, cell))));
  const names = header.map((name) => html("th", { scope: "col" }, name));
  return html("table", {}, html("thead", {}, html("tr", {}, ...names)), body);
}

/**
 * A closed section whose content is made when it is first opened.
 * @param {string} summary
 * @param {() => Node} makeContent
 * @returns {HTMLDetailsElement}
 */
export function foldout(summary, makeContent) {
  const details = html("details", {}, html("summary", {}, summary));
  const fill = () => details.append(html("div", { class: "scroll", tabindex: 0 }, makeContent()));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

/**
 * @param {string} title
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function card(title, ...children) {
  return html(
    "section",
    { class: "card", "aria-label": title },
    html("h2", {}, title),
    ...children,
  );
}

/**
 * Where a diagram's chosen part is told in words.
 * @param {string} name
 * @returns {HTMLElement}
 */
export function inspectorPanel(name) {
  return html("section", {
    class: "inspector",
    "aria-label": name,
    "aria-live": "polite",
    tabindex: 0,
  });
}
