import { invert, sandwich, transpose } from '../geometry/matrix3';
import { adjoint, between, compose, type Pose2 } from '../geometry/pose2';
import { poseAt, type Track } from '../navigation/track';
import { looseCovariance } from '../registration/prior';
import { type Constraint, WORLD } from '../slam/constraint';
import type { KeyframeSet } from '../slam/keyframes';
import { matchesOf, type SlamSolution, solvedWith } from '../slam/solution';
import { residualOf } from '../slam/solve';
import { overrule } from '../slam/verdict';
import { lastAtOrBelow, nearestIndex, range } from '../support/numbers';
import type { AddedLoop, Exclusion, Review, Verdict } from './review';

export interface Reviewed {
  solution: SlamSolution;
  /** The keyframes whose echoes are left out of the maps. */
  excluded: number[];
  /** For each edit, in the review's order: why it cannot apply, if it cannot. */
  problems: Record<keyof Review, (string | undefined)[]>;
}

/** A loop is matched against the map around its earlier end, so any keyframe of that stretch is the same loop. */
const EARLIER_END_KEYFRAMES = 4;
/** How well a scan is laid by eye, in cells and in degrees. */
const BY_EYE = { cells: 0.5, degrees: 1 };
const SAME_TIME_S = 1e-3;
const OUTSIDE = 'It lies outside the time of the keyframes.';

/** The solution as the operator's edits make it. Edits that cancel out give back the very same poses. */
export function applyReview(solution: SlamSolution, set: KeyframeSet, deadReckoning: Track, review: Review): Reviewed {
  const times = set.keyframes.map(({ timeS }) => timeS);
  const byEye = invert(looseCovariance(BY_EYE.cells * set.resolutionM, BY_EYE.degrees));
  const before = matchesOf(solution);
  let matches = [...before];

  const verdicts = review.verdicts.map((verdict) => {
    const at = judgedBy(verdict, before, times);
    if (at < 0) return 'These settings give no such constraint.';
    const { information, scores, reason } = before[at];
    if (verdict.accepted && scores.overlap === undefined && verdict.kind !== 'fix')
      return 'It has no alignment to accept.';
    matches[at] = {
      ...before[at],
      accepted: verdict.accepted,
      byOperator: true,
      information: information.some(Boolean) ? information : byEye,
      reason: `${verdict.accepted ? 'Accepted' : 'Rejected'} by the operator. ${before[at].accepted === verdict.accepted ? '' : 'Leadline had said: '}${reason}`,
    };
    return undefined;
  });

  const loops = review.loops.map((loop, added) => {
    if (![loop.fromS, loop.toS].every((timeS) => isWithin(times, timeS))) return OUTSIDE;
    const [from, to] = [loop.fromS, loop.toS].map((timeS) => nearestIndex(times, timeS));
    if (from === to) return 'Both of its ends now fall on one keyframe.';
    const [lead, trail] = [
      between(set.keyframes[from].deadReckoned, poseAt(deadReckoning, loop.fromS)),
      between(poseAt(deadReckoning, loop.toS), set.keyframes[to].deadReckoned),
    ];
    matches.push({
      ...constraintOf(loop, lead, trail, loop.information?.some(Boolean) ? loop.information : byEye),
      from,
      to,
      added,
      expected: between(solution.poses[from], solution.poses[to]),
    });
    return undefined;
  });

  const spans = review.exclusions.map((exclusion) => keyframesIn(exclusion, times));
  const excluded = new Set(spans.flat());
  matches = matches.map((match) =>
    excluded.has(match.from) || excluded.has(match.to)
      ? overrule(match, 'The operator has excluded its keyframe.')
      : match,
  );

  const counts = (match?: Constraint): unknown => match?.accepted === true && (match.byOperator ? 'firmly' : true);
  const isChanged = matches.some((match, at) => counts(match) !== counts(before.at(at)));
  const scored = (match: Constraint): Constraint => ({
    ...match,
    scores: { ...match.scores, residual: residualOf(match, solution) },
  });
  return {
    solution: isChanged
      ? solvedWith(solution, matches, {
          ...solution,
          isSettled: !matches.some((match, at) => match.accepted && !before.at(at)?.accepted),
        })
      : {
          ...solution,
          constraints: [...solution.constraints.filter(({ kind }) => kind === 'odometry'), ...matches.map(scored)],
        },
    excluded: [...excluded],
    problems: {
      verdicts,
      loops,
      exclusions: spans.map((span) => (span.length > 0 ? undefined : 'No keyframe falls within it.')),
    },
  };
}

function constraintOf(
  { measured, scores = {}, accepted, found }: AddedLoop,
  lead: Pose2,
  trail: Pose2,
  information: Constraint['information'],
): Omit<Constraint, 'from' | 'to'> {
  const origin = found ? "Found by the operator's search" : 'Added by the operator';
  return {
    kind: 'loop',
    measured: compose(compose(lead, measured), trail),
    information: sandwich(transpose(adjoint(trail)), information),
    accepted,
    byOperator: !found || !accepted,
    reason: accepted ? `${origin}.` : `${origin}, and then rejected.`,
    scores,
  };
}

/** Allows half a step beyond each end, since the ends move with the settings too. */
function isWithin(times: readonly number[], timeS: number): boolean {
  const slackS = (times[times.length - 1] - times[0]) / times.length + SAME_TIME_S;
  return timeS >= times[0] - slackS && timeS <= times[times.length - 1] + slackS;
}

/** The place among the matches of the one that a verdict is about, or -1. */
function judgedBy({ kind, fromS, toS }: Verdict, matches: readonly Constraint[], times: readonly number[]): number {
  if (kind === 'fix') return matches.findIndex(({ timeS = Infinity }) => Math.abs(timeS - toS) < SAME_TIME_S);
  if (!isWithin(times, toS)) return -1;
  const to = nearestIndex(times, toS);
  const from = kind === 'loop' && fromS !== undefined ? nearestIndex(times, fromS) : undefined;
  let [best, least] = [-1, EARLIER_END_KEYFRAMES + 1];
  matches.forEach((match, at) => {
    const apart = from === undefined || match.from === WORLD ? 0 : Math.abs(match.from - from);
    if (match.kind === kind && match.to === to && apart < least) [best, least] = [at, apart];
  });
  return best;
}

function keyframesIn({ startS, endS }: Exclusion, times: readonly number[]): number[] {
  if (startS === endS) return isWithin(times, startS) ? [nearestIndex(times, startS)] : [];
  const first = lastAtOrBelow(times, Math.min(startS, endS) - SAME_TIME_S) + 1;
  return range(lastAtOrBelow(times, Math.max(startS, endS) + SAME_TIME_S) + 1 - first).map((at) => first + at);
}
