// Where a round protocol's execution goes wrong.
import { everCorrupt } from "./execution.js";

/** @typedef {import("./execution.js").Execution} Execution */
/**
 * @typedef {object} Violation
 * @property {number} party the one at which it shows
 * @property {number} round in which it shows
 * @property {number} since the earliest round that is part of it
 */

/**
 * @param {Execution} execution
 * @returns {({party: number} & Decision)[]} in order of time
 */
export function decisionsInOrder(execution) {
  const decisions = execution.parties.flatMap((party) => {
    const { corrupt, decision } = execution.lane(party);
    return decision && !corrupt ? [{ party, ...decision }] : [];
  });
  return decisions.sort((left, right) => left.time - right.time);
}

/**
 * @param {Execution} execution
 * @returns {number | undefined} a correct party that never decided, awake at the end if one is
 */
function leftWaiting(execution) {
  const waiting = execution.parties.filter((party) => {
    const lane = execution.lane(party);
    return !everCorrupt(lane) && !lane.decision;
  });
  return waiting.find((party) => execution.step(party, execution.lastRound).facts) ?? waiting.at(0);
}

/**
 * Any property may be a user's own, so a story's party and rounds are read from its words.
 * A story names the party at fault last.
 * @param {Execution} execution
 * @param {Verdict} verdict
 * @returns {Violation}
 */
function toldViolation(execution, { name, story }) {
  const named = [...story.matchAll(/part(?:y|ies) (\d+)/gi)].at(-1)?.[1];
  const waiting = name === "termination" ? leftWaiting(execution) : undefined;
  const party = Math.min(Number(named ?? waiting ?? 0), execution.parties.length - 1);
  const rounds = [...story.matchAll(/round (\d+)/gi)].map(([, round]) => Number(round));
  if (rounds.length === 0 || name === "termination") {
    const { decision, halted } = execution.lane(party);
    const round = decision?.round ?? halted ?? execution.lastRound;
    return { party, round, since: round };
  }
  return { party, round: Math.max(...rounds), since: Math.min(...rounds) };
}

/**
 * @param {Execution} execution
 * @returns {Violation | undefined}
 */
export function violationOf(execution) {
  const broken = execution.data.verdicts.properties.find(({ status }) => status === "violated");
  if (!broken) return undefined;
  const [first, ...later] = decisionsInOrder(execution);
  const dissent = later.find(({ value }) => value !== first.value);
  if (broken.name !== "agreement" || !dissent) return toldViolation(execution, broken);
  return { party: dissent.party, round: dissent.round, since: first.round };
}

/**
 * @param {Execution} execution
 * @returns {Violation} the violation, or else the first decision
 */
export function openingOf(execution) {
  const honest = execution.parties.find((party) => !execution.lane(party).corrupt) ?? 0;
  const { party = honest, round = 0 } = decisionsInOrder(execution).at(0) ?? {};
  const place = violationOf(execution) ?? { party, round, since: round };
  return { ...place, round: Math.min(place.round, execution.lastRound) };
}
