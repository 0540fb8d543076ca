// The page of a run with `slots`.
import { banner } from "./banner.js";
import { blockInspector } from "./block_inspector.js";
import { BlockTree } from "./block_tree.js";
import { blockTreeDiagram } from "./block_tree_diagram.js";
import { chainFigures, confirmationChart, growthCharts } from "./chain_charts.js";
import { chainSlides } from "./chain_slides.js";
import { chart } from "./chart.js";
import { corruptInTime, corruptList } from "./corrupt_messages.js";
import { button, html } from "./dom.js";
import { inspectedFigure } from "./figure.js";
import { capitalized, counted, formatMilliseconds, formatNumber } from "./format.js";
import { platformMap } from "./platform_map.js";
import { isPresenting } from "./presentation.js";
import { verdictHeadline, verdictOf } from "./run_verdict.js";
import { scenarioCard } from "./scenario_card.js";
import { stepper } from "./stepper.js";

/**
 * @param {ChainRunData} data
 * @returns {import("./banner.js").Banner}
 */
function chainVerdict(data) {
  const { figures, slot_word: word, parties, corrupt } = data.chain;
  const { rounds, seconds } = figures.latency;
  /** @type {[string, string][]} */
  const tiles = [
    [formatNumber(figures.reorgs), figures.reorgs === 1 ? "reorg" : "reorgs"],
    [formatNumber(corrupt.length), "corrupt"],
  ];
  if (rounds.mean !== null) {
    tiles.unshift([
      seconds.mean === null ? counted(rounds.mean, "round") : formatMilliseconds(seconds.mean),
      "mean latency",
    ]);
  }
  const achieved = `${counted(figures.confirmed, "block")} confirmed in ${counted(figures.slots, word)}`;
  const idle = figures.confirmed > 0 ? "" : "No block was confirmed";
  return verdictOf(data, parties, verdictHeadline(data, achieved, idle), tiles);
}

/**
 * @param {BlockTree} tree
 * @returns {HTMLElement}
 */
function blockTreeSection(tree) {
  const { blocks, forks, chain, data } = tree;
  const title = "Block tree";
  const word = capitalized(chain.slot_word);
  const reorged = blocks.filter(({ reorg }) => reorg);
  const rival = chain.conflict && blocks[chain.conflict[1][0]];
  return inspectedFigure({
    title,
    svg: blockTreeDiagram(tree, title),
    hint: "A block shows its proposer. Click one, or use the arrow keys",
    controls: [
      stepper(tree, word, {
        place: () => tree.chosen.column,
        last: () => tree.columns.length - 1,
        go: (column) => tree.moveToColumn(column),
        reading: () =>
          tree.chosen.slot < 0 ? "Genesis" : `${word} ${formatNumber(tree.chosen.slot)}`,
      }),
      forks.length > 0 && button("Next fork", () => tree.moveToNext(forks)),
      reorged.length > 0 && button("Next reorg", () => tree.moveToNext(reorged)),
      rival && button("The conflict", () => tree.choose(rival)),
    ],
    remark:
      blocks.length < chain.block_count &&
      `To stay small, this page holds ${formatNumber(blocks.length)} of ${counted(chain.block_count, "block")}. ` +
        "The verdict, the charts and the figures cover them all.",
    attack: corruptList(corruptInTime(data), tree.troubledInstant(), data.corrupt_messages.whole),
    panel: blockInspector(tree),
  });
}

/**
 * @param {ChainRunData} data
 * @returns {HTMLElement[]}
 */
export function chainPage(data) {
  const tree = new BlockTree(data);
  if (isPresenting()) return chainSlides(tree, chainVerdict(data));
  const [length, awake] = growthCharts(data);
  const latency = confirmationChart(data);
  const corrupt = new Set(data.chain.corrupt);
  return [
    banner(chainVerdict(data)),
    blockTreeSection(tree),
    html(
      "div",
      { class: "charts" },
      html("div", { class: "stack" }, chart(length, 660, 240), chart(awake, 660, 170)),
      html("div", { class: "stack" }, latency && chart(latency, 660, 240), chainFigures(data)),
    ),
    ...(data.platform
      ? [
          html(
            "div",
            { class: "charts" },
            platformMap(data.platform, (party) => corrupt.has(party)),
          ),
        ]
      : []),
    scenarioCard(data),
  ];
}
