import { compose, IDENTITY, inverse, type Pose2 } from '../geometry/pose2';
import { poseAt, type Track, transformTrack } from '../navigation/track';
import { correctedTrack } from './corrected-track';
import type { Keyframe } from './keyframes';
import type { SlamSolution } from './pipeline';

/** A track in the world, and the keyframes' poses on it. */
export interface Placement {
  track: Track;
  poses: Pose2[];
}

/** Both tracks begin at the origin with the recorded north, or at `start` if the operator gave one. */
export function placeInWorld(
  deadReckoning: Track,
  keyframes: readonly Keyframe[],
  solution: Pick<SlamSolution, 'poses' | 'northTurn'>,
  start?: Pose2,
): { reckoned: Placement; corrected: Placement } {
  const place = (track: Track, poses: readonly Pose2[], turn: number): Placement => {
    const first = poseAt(track, track.times[0]);
    const worldFromTrack = compose(start ?? { ...IDENTITY, yaw: first.yaw + turn }, inverse(first));
    return { track: transformTrack(worldFromTrack, track), poses: poses.map((pose) => compose(worldFromTrack, pose)) };
  };
  const times = keyframes.map(({ timeS }) => timeS);
  const corrected = times.length > 0 ? correctedTrack(deadReckoning, times, solution.poses) : deadReckoning;
  return {
    reckoned: place(
      deadReckoning,
      keyframes.map(({ deadReckoned }) => deadReckoned),
      0,
    ),
    corrected: place(corrected, solution.poses, solution.northTurn),
  };
}
