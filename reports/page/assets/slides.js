// Plays an execution on one screen, step by step. The verdict is the last step.
import { within } from "./cursor.js";
import { button, html } from "./dom.js";
import { isKeyTaken, presentButton } from "./presentation.js";

/**
 * @typedef {object} Slide
 * @property {string} name as in "Round 2"
 * @property {Element[]} pictures
 * @property {HTMLElement[]} lines list items that tell what happens
 */
/**
 * @typedef {object} Playback
 * @property {string} title which must not hint at the verdict
 * @property {string} setting nor must this
 * @property {import("./dom.js").Child} notice
 * @property {number} count of the steps before the verdict
 * @property {(step: number) => Slide} slide
 * @property {import("./banner.js").Banner} verdict
 * @property {() => Element[]} finale the pictures that go with the verdict
 * @property {HTMLElement} [map] to show in place of the pictures, on request
 * @property {boolean} [paired] whether the pictures take the whole width
 */

const SECONDS_A_STEP = 2.5;
const MOST_LINES_TOLD = 7;
/** @type {Record<string, number | undefined>} */
const STEPS_BY_KEY = {
  ArrowRight: 1,
  ArrowDown: 1,
  PageDown: 1,
  " ": 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  PageUp: -1,
  Backspace: -1,
  Home: -Infinity,
  End: Infinity,
};

/**
 * @param {HTMLElement[]} lines
 * @param {number} most
 * @returns {HTMLElement[]}
 */
export function firstLines(lines, most = MOST_LINES_TOLD) {
  if (lines.length <= most) return lines;
  const rest = html("li", { class: "muted" }, `and ${lines.length - most + 1} more`);
  return [...lines.slice(0, most - 1), rest];
}

/**
 * @param {Playback} playback
 * @param {number} step
 * @returns {{headline: string, tone: string, name: string, pictures: Element[], story: import("./dom.js").Child[]}}
 */
function sceneAt({ title, count, slide, verdict, finale }, step) {
  if (step === count) {
    const { headline, tone, details = [] } = verdict;
    return { headline, tone, name: "Verdict", pictures: finale(), story: details };
  }
  const { name, pictures, lines } = slide(step);
  return {
    headline: title,
    tone: "",
    name,
    pictures,
    story: [html("ul", {}, ...firstLines(lines))],
  };
}

/**
 * Keys count wherever the focus is, since a clicker cannot move it.
 * @param {HTMLElement} screen
 * @param {(steps: number) => void} move
 * @returns {void}
 */
function followClicker(screen, move) {
  /** @type {(event: KeyboardEvent) => void} */
  const listener = (event) => {
    if (!screen.isConnected) return removeEventListener("keydown", listener);
    const steps = STEPS_BY_KEY[event.key];
    const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
    if (!steps || pressesButton || isKeyTaken(event)) return;
    event.preventDefault();
    move(steps);
  };
  addEventListener("keydown", listener);
}

/**
 * @param {Playback} playback
 * @returns {HTMLElement[]}
 */
export function slides(playback) {
  const { count, setting, notice, paired, map } = playback;
  const heading = html("h1");
  const stage = html("div", { class: "stage" });
  const telling = html("section", {
    class: "telling",
    "aria-label": "What happens",
    "aria-live": "polite",
  });
  const slider = html("input", { type: "range", min: 0, max: count, "aria-label": "Step" });
  const reading = html("span", { class: "reading" });
  let [step, timer] = [0, 0];

  const show = (/** @type {number} */ wanted) => {
    step = within(wanted, count);
    const { headline, tone, name, pictures, story } = sceneAt(playback, step);
    heading.textContent = headline;
    heading.className = tone;
    document.title = `${headline} · sleepysim`;
    stage.replaceChildren(...pictures);
    telling.replaceChildren(html("h2", {}, name), html("div", {}, ...story));
    slider.valueAsNumber = step;
    reading.textContent = `Step ${step + 1} of ${count + 1}`;
  };
  const pause = () => {
    clearInterval(timer);
    timer = 0;
    play.textContent = "Play";
  };
  const go = (/** @type {number} */ wanted) => {
    pause();
    show(wanted);
  };
  const play = button("Play", () => {
    if (timer) return pause();
    show(step === count ? 0 : step + 1);
    play.textContent = "Pause";
    // It stops short of the verdict, which is the speaker's to give.
    timer = setInterval(
      () => (screen.isConnected && step + 1 < count ? show(step + 1) : pause()),
      1000 * SECONDS_A_STEP,
    );
  });
  const mapButton =
    map && button("Map", () => (map.isConnected ? show(step) : stage.replaceChildren(map)));
  slider.addEventListener("input", () => go(slider.valueAsNumber));

  const screen = html(
    "div",
    { class: paired ? "slides paired" : "slides" },
    html("header", {}, heading, html("p", { class: "muted" }, setting), notice),
    telling,
    stage,
    html(
      "nav",
      { "aria-label": "Steps" },
      button("◀", () => go(step - 1), "Previous step"),
      button("▶", () => go(step + 1), "Next step"),
      play,
      slider,
      reading,
      mapButton,
      presentButton(),
    ),
  );
  followClicker(screen, (steps) => go(step + steps));
  show(0);
  return [screen];
}
