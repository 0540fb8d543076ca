// The adversary's messages in words: who sent what to whom, and when.
import { foldout, html } from "./dom.js";
import { everCorrupt } from "./execution.js";
import { capitalized, counted, formatParties } from "./format.js";
import { groupedBy } from "./rows.js";
import { instantText } from "./run_clock.js";

/**
 * @typedef {object} CorruptSending
 * @property {number} at a round, or an instant
 * @property {string} when
 * @property {string} from
 * @property {string} what
 * @property {string} to
 * @property {boolean} aimed whether it is for some parties only, or is held back
 */

const MOST_SENDINGS_KEPT = 1000;

/**
 * @param {string} ids as in "0-3, 7"
 * @returns {string}
 */
function partiesPhrase(ids) {
  if (ids === "nobody") return ids;
  return /^\d+$/.test(ids) ? `party ${ids}` : `parties ${ids}`;
}

/**
 * @param {import("./execution.js").Execution} execution
 * @param {number[]} parties ascending
 * @returns {string} by the scenario's groups, if they are just those
 */
export function namedParties(execution, parties) {
  const ids = formatParties(parties, 3);
  const groups = execution.groupsMaking(parties);
  return groups.length > 0 ? `${groups.join(", ")} (${ids})` : partiesPhrase(ids);
}

/**
 * @param {CorruptSending[]} sendings
 * @returns {CorruptSending[]} with one entry for all that goes the same way at the same time
 */
function bundled(sendings) {
  const bundles = groupedBy(sendings, ({ at, from, to }) => `${at} ${from} ${to}`);
  return [...bundles.values()].map((alike) => {
    const names = [...new Set(alike.map(({ what }) => what))];
    const rest = names.length > 4 ? ` and ${names.length - 3} more` : "";
    return { ...alike[0], what: names.slice(0, rest ? 3 : 4).join(", ") + rest };
  });
}

/**
 * @param {import("./execution.js").Execution} execution
 * @param {number} round
 * @returns {CorruptSending[]}
 */
export function corruptInRound(execution, round) {
  const fallen = execution.parties.filter((party) => everCorrupt(execution.lane(party)));
  const steps = groupedBy(fallen, (party) => execution.lane(party).steps[round]);
  const sends = [...steps].flatMap(([step, parties]) =>
    execution.unpack(step).sent.flatMap((sent) => (sent.corrupt ? [{ sent, parties }] : [])),
  );
  const messages = [...groupedBy(sends, ({ sent }) => sent)].slice(0, MOST_SENDINGS_KEPT);
  return bundled(
    messages.map(([{ kind, value, audience, lag }, alike]) => {
      const senders = alike.flatMap(({ parties }) => parties).sort((a, b) => a - b);
      const to =
        audience === null ? "everyone" : namedParties(execution, execution.members(audience));
      return {
        at: round,
        when: `round ${round}`,
        from: namedParties(execution, senders),
        what: `${kind} ${value}`.trim(),
        to: lag > 1 ? `${to}, held until round ${round + lag}` : to,
        aimed: audience !== null || lag > 1,
      };
    }),
  );
}

/**
 * @param {import("./cursor.js").Cursor} cursor
 * @param {number} room in lines
 * @returns {HTMLElement | false}
 */
export function corruptRoundsList({ execution, opening }, room) {
  const sendings = [];
  let round = 0;
  while (round <= execution.lastRound && sendings.length < MOST_SENDINGS_KEPT)
    sendings.push(...corruptInRound(execution, round++));
  return corruptList(sendings, opening.round, round > execution.lastRound, room);
}

/**
 * @param {EventRunData | ChainRunData} data
 * @returns {CorruptSending[]}
 */
export function corruptInTime(data) {
  const alike = groupedBy(data.corrupt_messages.listed, ({ at, what, to, arrives }) =>
    JSON.stringify([at, what, to, arrives]),
  );
  return bundled(
    [...alike.values()].map((messages) => {
      const { at, what, to, arrives = at } = messages[0];
      const singly = messages.every(({ from, sender }) => from === `${sender}`);
      const senders = [...new Set(messages.map(({ sender }) => sender))].sort((a, b) => a - b);
      const from = singly
        ? formatParties(senders, 3)
        : messages.map((each) => each.from).join(", ");
      const isHeld = arrives - at > data.delta;
      const held = isHeld ? `, held until ${instantText(data, arrives)}` : "";
      return {
        at,
        when: instantText(data, at),
        from: partiesPhrase(from),
        what,
        to: (to === undefined ? "everyone" : partiesPhrase(to)) + held,
        aimed: to !== undefined || isHeld,
      };
    }),
  );
}

/**
 * @param {CorruptSending} sending
 * @param {boolean} dated
 * @returns {HTMLElement}
 */
export function corruptLine({ when, from, what, to }, dated = false) {
  return html(
    "li",
    { class: "corrupt-message" },
    dated ? `${capitalized(when)}: ` : "Corrupt ",
    `${from} → ${to}: `,
    html("b", {}, what),
  );
}

/**
 * Where room is short, it shows how the attack starts and what leads up to `focus`.
 * @param {CorruptSending[]} sendings in order of time
 * @param {number} focus
 * @param {boolean} whole whether there are no others
 * @param {number} room in lines
 * @returns {HTMLElement | false}
 */
export function corruptList(sendings, focus, whole, room = 6) {
  if (sendings.length === 0) return false;
  const early = sendings.filter(({ at }) => at <= focus);
  const telling =
    [sendings.length <= room ? sendings : [], early.filter(({ aimed }) => aimed), early].find(
      ({ length }) => length > 0,
    ) ?? sendings;
  const shown = new Set([...telling.slice(0, room / 2), ...telling.slice(-room / 2)]);
  const list = (/** @type {CorruptSending[]} */ some) =>
    html("ul", {}, ...some.map((sending) => corruptLine(sending, true)));
  const all = `${whole ? "All" : "A longer extract:"} ${counted(sendings.length, "line")}`;
  return html(
    "section",
    { class: "corrupt-messages", "aria-label": "Corrupt messages" },
    html("h3", {}, "Corrupt messages"),
    list([...shown]),
    (shown.size < sendings.length || !whole) && foldout(all, () => list(sendings)),
  );
}
