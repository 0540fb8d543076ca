// What became of the chosen block.
import { html, inspectorPanel, table } from "./dom.js";
import { capitalized, formatNumber } from "./format.js";
import { durationText, instantText } from "./run_clock.js";

/** @typedef {import("./block_tree.js").BlockTree} BlockTree */

const FATE_SENTENCES = {
  confirmed: "Confirmed.",
  pending: "Not confirmed by the end, though it extends the log.",
  orphaned: "Orphaned: the log went on without it.",
  conflicting: "A correct party confirmed it, though it conflicts with the log.",
};

/**
 * @param {BlockTree} tree
 * @returns {string[]}
 */
function blockTroubles(tree) {
  const { data, blocks, chain, chosen } = tree;
  const troubles = [];
  if (chosen.reorg) {
    const [, party, time, head] = chosen.reorg;
    troubles.push(
      `Reorg: at ${instantText(data, time)}, party ${party} preferred a chain without it, which ends in ${tree.nameOf(blocks[head])}.`,
    );
  }
  if (chain.conflict?.some(([place]) => place === chosen.place)) {
    const sides = chain.conflict.map(
      ([place, party, time]) =>
        `party ${party} confirmed ${tree.nameOf(blocks[place])} at ${instantText(data, time)}`,
    );
    troubles.push(`Conflict: ${sides.join(", but ")}.`);
  }
  return troubles;
}

/**
 * @param {BlockTree} tree
 * @returns {string[][]}
 */
function blockFacts(tree) {
  const { data, chain, chosen } = tree;
  const { height, made, firstWait, commonWait, transactions, parent } = chosen;
  if (height === 0) return [];
  const facts = [
    ["Height", formatNumber(height)],
    ["Parent", tree.nameOf(parent)],
    ["Made at", instantText(data, made)],
  ];
  if (firstWait !== undefined) {
    facts.push(
      ["First confirmed after", durationText(data, firstWait)],
      [
        "By all awake after",
        commonWait === undefined ? "not by the end" : durationText(data, commonWait),
      ],
    );
  }
  if (chain.figures.transactions.submitted !== 0)
    facts.push(["Transactions", formatNumber(transactions)]);
  return facts;
}

/**
 * @param {BlockTree} tree
 * @returns {HTMLElement}
 */
export function blockInspector(tree) {
  const panel = inspectorPanel("The chosen block");
  tree.watch(() => {
    const { chosen, data } = tree;
    const site = data.platform?.sites[data.platform.site_of[chosen.proposer]]?.name;
    const maker = `${chosen.empty ? "Led" : "Made"} by ${chosen.corrupt ? "corrupt" : "correct"} party ${chosen.proposer}${site ? `, at ${site}` : ""}`;
    const facts = blockFacts(tree);
    panel.replaceChildren(
      html(
        "div",
        {},
        html("h2", {}, capitalized(tree.nameOf(chosen))),
        html("p", { class: "muted" }, chosen.height === 0 ? "Every chain starts with it" : maker),
        html("p", { class: "note" }, html("b", {}, FATE_SENTENCES[chosen.fate])),
        html(
          "ul",
          { class: "tests" },
          ...blockTroubles(tree).map((text) => html("li", { class: "violated" }, text)),
        ),
        facts.length > 0 && table([], facts),
      ),
    );
  });
  return panel;
}
