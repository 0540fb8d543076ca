// Presentation mode: whether it is on, and the ways into and out of it.
import { button } from "./dom.js";

const PRESENTING_HASH = "#present";

/** @returns {boolean} */
export function isPresenting() {
  return location.hash === PRESENTING_HASH;
}

/** @returns {void} */
function togglePresenting() {
  location.hash = isPresenting() ? "" : PRESENTING_HASH;
}

/** @returns {HTMLButtonElement} */
export function presentButton() {
  const made = button(isPresenting() ? "Leave (Esc)" : "Present (P)", togglePresenting);
  made.classList.add("present");
  return made;
}

/**
 * @param {KeyboardEvent} event
 * @returns {boolean} whether it is the browser's, or a field's
 */
export function isKeyTaken({ altKey, ctrlKey, metaKey, target }) {
  const isTyping = target instanceof Element && target.matches("select, input[type=number]");
  return altKey || ctrlKey || metaKey || isTyping;
}

/**
 * @param {() => void} draw called now, and whenever the mode changes
 * @returns {void}
 */
export function followMode(draw) {
  const redraw = () => {
    document.documentElement.classList.toggle("presenting", isPresenting());
    draw();
    scrollTo(0, 0);
  };
  addEventListener("hashchange", redraw);
  addEventListener("keydown", (event) => {
    const leaves = event.key === "Escape" && isPresenting();
    if (leaves || (event.key.toLowerCase() === "p" && !isKeyTaken(event))) togglePresenting();
  });
  redraw();
}
