import { wrapAngle } from '../geometry/angles';
import { add } from '../geometry/matrix3';
import { extentOf } from '../geometry/points';
import { between, compose, distanceBetween, IDENTITY, type Pose2 } from '../geometry/pose2';
import { looseCovariance, type PosePrior } from '../registration/prior';
import type { Settings } from '../settings/schema';
import type { Constraint } from '../slam/constraint';
import type { KeyframeSet } from '../slam/keyframes';
import { keepConsistent } from '../slam/loop-consistency';
import { matchLoop, targetAround } from '../slam/loop-search';
import { graphWith, matchesOf, sequentialTrackOf, type SlamSolution } from '../slam/solution';
import { COVARIANCE_CAUTION } from '../slam/solve';
import { range } from '../support/numbers';
import type { AddedLoop } from './review';

type LoopSettings = Pick<Settings, 'matching' | 'loops'>;

const MOST_ATTEMPTS = 160;
const PASSES_PER_KEYFRAME = 3;
/** Beyond the graph's own uncertainty, since the operator is asking because the graph may be wrong. In cells and degrees. */
const SEARCH_MARGIN = [4, 4] as const;
const DRAGGED = [2.5, 4] as const;

/** Aligns two keyframes near where the operator laid one on the other. */
export function refineLoop(
  set: KeyframeSet,
  poses: readonly Pose2[],
  link: { from: number; to: number },
  laid: Pose2,
  settings: LoopSettings,
): Constraint {
  const prior: PosePrior = { pose: laid, covariance: looseCovariance(DRAGGED[0] * set.resolutionM, DRAGGED[1]) };
  // A map that held the other keyframe would only match it with itself.
  const window = Math.min(settings.matching.localMapKeyframes, Math.abs(link.to - link.from));
  const gates = { ...settings.loops, minOverlap: settings.matching.minOverlap, maxAmbiguity: 1 };
  return matchLoop(set, link, targetAround(set, poses, link.from, window), prior, gates);
}

/** Tries the pairs of keyframes that saw an area, or lay in it, and have no accepted loop. The area is in the graph's frame. */
export function findLoops(
  set: KeyframeSet,
  solution: SlamSolution,
  area: { centre: Pose2; radiusM: number },
  excluded: readonly number[],
  settings: LoopSettings,
): { tried: number; found: AddedLoop[] } {
  const { poses } = solution;
  const window = settings.matching.localMapKeyframes;
  const known = solution.constraints.filter(({ kind }) => kind === 'loop');
  const views = set.keyframes.map(({ outline }) => extentOf(outline));
  const seen = views.map((view, at) => compose(poses[at], { ...IDENTITY, x: view.x, y: view.y }));
  const inside = range(poses.length).filter(
    (at) =>
      !excluded.includes(at) &&
      [poses[at], seen[at]].some((place) => distanceBetween(place, area.centre) <= area.radiusM),
  );
  const unlikeness = (a: number, b: number): number =>
    distanceBetween(seen[a], seen[b]) +
    distanceBetween(poses[a], poses[b]) / 2 +
    (views[b].radius * Math.abs(wrapAngle(poses[a].yaw - poses[b].yaw))) / 2;
  const pairings = inside.flatMap((to) => {
    const taken = known.filter((loop) => loop.to === to && (loop.accepted || loop.byOperator)).map(({ from }) => from);
    const chosen: number[] = [];
    for (const from of inside
      .filter((other) => other < to - window)
      .sort((a, b) => unlikeness(a, to) - unlikeness(b, to))) {
      if (
        chosen.length < PASSES_PER_KEYFRAME &&
        [...taken, ...chosen].every((other) => Math.abs(other - from) > window)
      )
        chosen.push(from);
    }
    return chosen.map((from) => ({ from, to }));
  });
  const tried = pairings
    .toSorted((a, b) => unlikeness(a.from, a.to) - unlikeness(b.from, b.to))
    .slice(0, MOST_ATTEMPTS);

  const graph = graphWith(solution, matchesOf(solution));
  const margin = looseCovariance(SEARCH_MARGIN[0] * set.resolutionM, SEARCH_MARGIN[1]);
  const attempts = tried.map(({ from, to }) => {
    const prior = {
      pose: between(poses[from], poses[to]),
      covariance: add(margin, graph.relativeCovariance(from, to), COVARIANCE_CAUTION),
    };
    return matchLoop(set, { from, to }, targetAround(set, poses, from, window), prior, settings.loops);
  });
  const found = keepConsistent([...attempts, ...known], sequentialTrackOf(solution))
    .slice(0, attempts.length)
    .filter(({ accepted }) => accepted);
  return { tried: tried.length, found: found.map((loop) => ({ ...addedLoopOf(set, loop), found: true })) };
}

export function addedLoopOf(
  { keyframes }: KeyframeSet,
  { from, to, measured, information, scores }: Constraint,
): AddedLoop {
  const { overlap, ambiguity, directions } = scores;
  return {
    fromS: keyframes[from].timeS,
    toS: keyframes[to].timeS,
    measured,
    information,
    scores: { overlap, ambiguity, directions },
    accepted: true,
  };
}
