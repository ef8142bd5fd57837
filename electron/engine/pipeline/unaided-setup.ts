import type { Recording } from '../../../core/formats/recording';
import type { Points } from '../../../core/geometry/points';
import type { Attitude } from '../../../core/navigation/attitude';
import { type DeadReckoning, deadReckon } from '../../../core/navigation/dead-reckoning';
import type { NavigationLog } from '../../../core/navigation/log';
import type { Track } from '../../../core/navigation/track';
import type { Settings } from '../../../core/settings/schema';
import { followScans, type SonarOdometry } from '../../../core/slam/sonar-odometry';
import { InputError } from '../../../core/support/errors';
import type { Progress } from '../../../core/support/progress';
import { percent } from '../../../core/support/wording';

const NOTABLE_LOST_SHARE = 0.1;

/** Dead reckoning's stand-in for a recording without a velocity. Without `follow`, the vehicle is taken to stand still. */
export async function reckonBySonar(
  { sonars, navigation, files }: Recording,
  sonar: number,
  attitude: Attitude | undefined,
  settings: Settings['navigation'],
  follow?: { outlinesOn: (track: Track) => (frame: number) => Promise<Points>; progress: Progress },
): Promise<DeadReckoning> {
  const { name, times } = sonars[sonar];
  const reckon = ({ position, yaw }: Omit<SonarOdometry, 'lostShare'>): DeadReckoning => {
    const headingKind = attitude?.headingKind ?? 'drifting';
    const log: NavigationLog = { position, depth: navigation.depth, velocityKind: 'estimated', headingKind };
    const reckoned = deadReckon(log, attitude ?? { yaw, headingKind, choices: [] }, {
      ...settings,
      velocity: 'auto',
      maxSpeedMps: Infinity,
    });
    if (!reckoned) throw new InputError(`${files[0]}: ${name} has only one frame, and a track needs two.`);
    return reckoned;
  };
  const zeros = times.map(() => 0);
  const still = reckon({
    position: { times, columns: [zeros, zeros] },
    yaw: { times, columns: [zeros.map(() => Math.PI / 2)] },
  });
  const followed = follow && (await followScans(times, follow.outlinesOn(still.track), attitude?.yaw, follow.progress));
  const lacks = attitude
    ? 'no velocity'
    : (navigation.velocity ?? navigation.position)
      ? 'no heading'
      : 'no navigation';
  const warnings = [
    `The recording has ${lacks}, so it is tracked by scan matching ${attitude ? 'and the heading' : 'alone'}. That fails in open water and along a bare wall; a navigation table can be added.`,
    followed &&
      followed.lostShare > NOTABLE_LOST_SHARE &&
      `For ${percent(followed.lostShare)} of the time ${name} showed too little to follow, and the track there is a guess.`,
  ].filter((warning) => typeof warning === 'string');
  return { ...(followed ? reckon(followed) : still), warnings };
}
