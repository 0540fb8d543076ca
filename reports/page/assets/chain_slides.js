// A chain, played slot by slot.
import * as d3 from "d3";
import { BLOCK_FATES, BlockTree } from "./block_tree.js";
import { blockTreeDiagram } from "./block_tree_diagram.js";
import { corruptInTime, corruptLine } from "./corrupt_messages.js";
import { html } from "./dom.js";
import { capitalized, counted } from "./format.js";
import { runPreamble } from "./run_preamble.js";
import { slides } from "./slides.js";

/**
 * @param {BlockTree} tree
 * @returns {number[]} for each column, when the next one's first block is made
 */
function columnEnds({ columns }) {
  const ends = columns.map(() => Infinity);
  for (let column = columns.length - 2; column >= 0; column--) {
    const next = d3.min(columns[column + 1], ({ made }) => made) ?? Infinity;
    ends[column] = Math.min(next, ends[column + 1]);
  }
  return ends;
}

/**
 * A block is either confirmed by then or still open. What else becomes of it is for the verdict.
 * @param {BlockTree} whole
 * @param {number} column
 * @param {number} end
 * @returns {BlockTree} with that column as its last
 */
function treeUntil({ data, chain, blocks, columns }, column, end) {
  const count = (columns[column].at(-1)?.place ?? 0) + 1;
  const known = blocks.slice(0, count).map(({ place, height, made, firstWait = Infinity }) => {
    /** @type {PackedBlock} */
    const packed = [...chain.blocks[place]];
    packed[4] = BLOCK_FATES.indexOf(
      height === 0 || made + firstWait < end ? "confirmed" : "pending",
    );
    return packed;
  });
  const part = { ...chain, blocks: known, opening: count - 1, reorgs: [], conflict: undefined };
  return new BlockTree({ ...data, chain: part });
}

/**
 * @param {BlockTree} tree
 * @param {number} column
 * @returns {HTMLElement[]}
 */
function proposalLines(tree, column) {
  return tree.columns[column].map(({ height, empty, corrupt, proposer, parent }) => {
    if (height === 0) return html("li", {}, "Every chain starts with genesis.");
    return html(
      "li",
      { class: corrupt ? "corrupt-message" : undefined },
      html("b", {}, `${corrupt ? "Corrupt party" : "Party"} ${proposer}`),
      ` ${empty ? "leads an empty block" : "makes a block"} on ${tree.nameOf(parent)}`,
    );
  });
}

/**
 * @param {BlockTree} tree
 * @param {import("./banner.js").Banner} verdict
 * @returns {HTMLElement[]}
 */
export function chainSlides(tree, verdict) {
  const { data, chain, columns, blocks } = tree;
  const ends = columnEnds(tree);
  const corrupt = corruptInTime(data);
  const troubled = Math.max(d3.bisectRight(ends, tree.troubledInstant()), tree.chosen.column);
  const title = "Block tree";
  return slides({
    ...runPreamble(data, chain.parties, verdict, (party) => chain.corrupt.includes(party)),
    count: Math.min(troubled + 1, columns.length),
    slide(column) {
      const isNew = (/** @type {number} */ time) =>
        time >= (ends[column - 1] ?? 0) && time < ends[column];
      const confirmed = blocks.filter(({ made, firstWait = NaN }) => isNew(made + firstWait));
      const news =
        confirmed.length === 1 ? tree.nameOf(confirmed[0]) : counted(confirmed.length, "block");
      const { slot } = columns[column][0];
      return {
        name: slot < 0 ? "The start" : `${capitalized(chain.slot_word)} ${slot}`,
        pictures: [blockTreeDiagram(treeUntil(tree, column, ends[column]), title)],
        lines: [
          ...(confirmed.length > 0
            ? [html("li", { class: "deciding" }, html("b", {}, "Confirmed: "), news)]
            : []),
          ...proposalLines(tree, column),
          ...corrupt.filter(({ at }) => isNew(at)).map((sending) => corruptLine(sending)),
        ],
      };
    },
    finale: () => [blockTreeDiagram(new BlockTree(data), title)],
  });
}
