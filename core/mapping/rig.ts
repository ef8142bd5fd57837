import { apply, type Matrix3, multiply, transpose, type Vector3 } from '../geometry/matrix3';
import { matrixFromEuler } from '../geometry/rotation';
import { stateAt, type Track } from '../navigation/track';
import type { Mounting } from '../sonar/frame';
import type { PairGeometry } from './fusion/overlap';

/** Two orthogonal sonars with one boresight. */
export interface Rig {
  mounting: Mounting;
  /** The vertical head's height above the horizontal one. */
  verticalUpM: number;
  aperture: number;
}

export interface SonarPose {
  position: Vector3;
  worldFromSonar: Matrix3;
}

export function sonarPoseAt(track: Track, timeS: number, mounting: Mounting, upM = 0): SonarPose {
  const { x, y, z, ...attitude } = stateAt(track, timeS);
  const worldFromBody = matrixFromEuler(attitude);
  const [dx, dy, dz] = apply(worldFromBody, [mounting.x, mounting.y, upM]);
  return {
    position: [x + dx, y + dy, z + dz],
    worldFromSonar: multiply(worldFromBody, matrixFromEuler({ roll: 0, pitch: 0, yaw: mounting.yaw })),
  };
}

/** Allows for the heads' offset, and for the vehicle's motion between the two pings. */
export function pairGeometry(track: Track, rig: Rig, horizontalS: number, verticalS: number): PairGeometry {
  const [ours, theirs] = [
    sonarPoseAt(track, horizontalS, rig.mounting),
    sonarPoseAt(track, verticalS, rig.mounting, rig.verticalUpM),
  ];
  const sonarFromWorld = transpose(ours.worldFromSonar);
  const [dx, dy, dz] = theirs.position.map((value, axis) => value - ours.position[axis]);
  const [forwardM, portM, upM] = apply(sonarFromWorld, [dx, dy, dz]);
  const [x, y, z] = apply(multiply(sonarFromWorld, theirs.worldFromSonar), [1, 0, 0]);
  return { forwardM, portM, upM, yaw: Math.atan2(y, x), rise: Math.asin(z), aperture: rig.aperture };
}
