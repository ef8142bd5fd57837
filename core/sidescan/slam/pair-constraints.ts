import { invert, sandwich, transpose } from '../../geometry/matrix3';
import { adjoint, between, compose, inverse, type Pose2 } from '../../geometry/pose2';
import type { Constraint } from '../../slam/constraint';
import type { Observation } from './observations';

/**
 * Two sightings of one landmark as a constraint between their keyframes: the landmark eliminated, at the solved turn
 * between the two. So fixes, edits and the Loops workspace treat it like any other evidence.
 */
export function pairConstraint(
  earlier: Observation,
  later: Observation,
  poses: readonly Pose2[],
): Omit<Constraint, 'accepted' | 'reason'> {
  const expected = between(poses[earlier.keyframe], poses[later.keyframe]);
  const lever = { x: later.point[0], y: later.point[1], yaw: 0 };
  const [first, second] = [earlier, later].map(({ covariance: [xx, xy, yy] }) => [xx, xy, 0, xy, yy, 0, 0, 0, 1]);
  const turned = sandwich(adjoint({ x: 0, y: 0, yaw: -expected.yaw }), first);
  const ofPoint = invert(turned.map((value, at) => value + second[at])).map((value, at) => (at === 8 ? 0 : value));
  return {
    kind: 'landmark',
    from: earlier.keyframe,
    to: later.keyframe,
    timeS: later.sighting.timeS,
    measured: compose({ x: earlier.point[0], y: earlier.point[1], yaw: expected.yaw }, inverse(lever)),
    information: sandwich(transpose(adjoint(inverse(lever))), ofPoint),
    scores: { directions: 2 },
  };
}
