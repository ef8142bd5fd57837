import { radians } from '../geometry/angles';
import type { Constraint } from './constraint';

const FULL_MATCH_BIAS = [0.004, 0.004, radians(0.025)];
/** A bare wall is seen bowed, by the beam's width and the echo's depth, and nothing else in view corrects that. */
const PARTIAL_MATCH_BIAS = [0.05, 0.05, radians(0.2)];

/**
 * What a sonar sees depends on where it looks from, so like matches share a small error that would pass for a drift
 * of the navigation. This is its likely size for each metre between the two views: along, across, and in yaw.
 */
export function biasSigmasOf({ scores }: Constraint): readonly number[] {
  return scores.directions === 3 ? FULL_MATCH_BIAS : PARTIAL_MATCH_BIAS;
}
