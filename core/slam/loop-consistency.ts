import { scale } from '../geometry/matrix3';
import { type Chain, largestConsistentSet } from '../graph/pairwise-consistency';
import type { Constraint } from './constraint';
import { COVARIANCE_CAUTION } from './solve';
import { overrule } from './verdict';

const NEIGHBOUR_KEYFRAMES = 2;

/**
 * Keeps the largest set of loops that all agree with one another and with the track between them. Where the track is
 * vague a wrong loop agrees with everything far from it, so each must also have a fellow from a nearby keyframe.
 */
export function keepConsistent(loops: readonly Constraint[], { poses, stepCovariances }: Chain): Constraint[] {
  const passed = loops.filter(({ accepted }) => accepted);
  const chain = { poses, stepCovariances: stepCovariances.map((covariance) => scale(covariance, COVARIANCE_CAUTION)) };
  const members = largestConsistentSet(chain, passed).members.map((index) => passed[index]);
  const agreeing = new Set(members);
  return loops.map((loop) => {
    if (!loop.accepted) return loop;
    if (!agreeing.has(loop))
      return overrule(loop, `It contradicts the largest set of loops that agree, which has ${agreeing.size}.`);
    const confirmed = members.some(({ to }) => to !== loop.to && Math.abs(to - loop.to) <= NEIGHBOUR_KEYFRAMES);
    return confirmed ? loop : overrule(loop, 'No loop from a neighbouring keyframe confirms it.');
  });
}
