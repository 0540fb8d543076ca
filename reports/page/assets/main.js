// Chooses the page for the command that wrote the report.
import { banner, claimNotice } from "./banner.js";
import { calibratePage } from "./calibrate_page.js";
import { deltaCheckPage } from "./delta_check_page.js";
import { card, html } from "./dom.js";
import { lowerBoundPage } from "./lower_bound_page.js";
import { followMode } from "./presentation.js";
import { runPage } from "./run_page.js";
import { sweepPage } from "./sweep_page.js";
import { thresholdPage } from "./threshold_page.js";

/**
 * @param {string} command
 * @param {unknown} data
 * @returns {HTMLElement[]}
 */
function plainPage(command, data) {
  return [
    banner({ tone: "plain", headline: `Result of ${command}`, setting: "" }),
    card("Data", html("pre", {}, JSON.stringify(data, null, 2))),
  ];
}

/**
 * @param {{exceeded_claims?: {protocol: string, rho: string, claim: ExceededClaim}[]}} study
 * @returns {void}
 */
function noteExceededClaims({ exceeded_claims: exceeded = [] }) {
  const notices = exceeded.flatMap(
    (each) => claimNotice(each.protocol, each.rho, each.claim) ?? [],
  );
  document.querySelector(".banner .details")?.prepend(...notices);
}

/** @returns {void} */
export function showReport() {
  /** @type {Record<string, ((data: never) => HTMLElement[]) | undefined>} */
  const pages = {
    run: runPage,
    demo: runPage,
    "lower-bound": lowerBoundPage,
    calibrate: calibratePage,
    threshold: thresholdPage,
    "delta-check": deltaCheckPage,
    sweep: sweepPage,
    merge: sweepPage,
  };
  /** @type {{command: string, data: never}} */
  const { command, data } = JSON.parse(document.getElementById("report-data")?.textContent ?? "");
  followMode(() => {
    const sections = pages[command]?.(data) ?? plainPage(command, data);
    document.querySelector("main")?.replaceChildren(...sections);
    noteExceededClaims(data);
    document.title = `${document.querySelector("h1")?.textContent} · sleepysim ${command}`;
  });
}
