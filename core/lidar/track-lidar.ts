import { between, type Pose2 } from '../geometry/pose2';
import { compose3, IDENTITY3, type Points3, type Pose3 } from '../geometry/pose3';
import { eulerFromMatrix, matrixFromEuler } from '../geometry/rotation';
import type { NavigationLog } from '../navigation/log';
import { type Series, SeriesBuilder } from '../navigation/series';
import { poseAt, type Track } from '../navigation/track';
import { interpolate } from '../support/numbers';
import type { Progress } from '../support/progress';
import { LidarOdometry } from './odometry';
import { aboveWater, type Trim } from './waterline';

/** Whatever else the vessel recorded. */
export interface Aids {
  tilt?: Series;
  depth?: Series;
  /** Its own dead reckoning, which predicts better than a steady motion does, and carries it over open water. */
  reckoned?: Track;
}

export interface LidarTrack {
  log: Pick<NavigationLog, 'position' | 'yaw' | 'tilt'>;
  /** How many scans had too little in common with those before. */
  unlocked: number;
}

/** A vessel's track from its scans, given in the body frame. One that cannot be read is undefined. */
export async function trackLidar(
  { times, maxRangeM }: { times: Float64Array; maxRangeM: number },
  scanAt: (frame: number) => Promise<Points3 | undefined>,
  { tilt, depth, reckoned }: Aids,
  progress: Progress,
): Promise<LidarTrack> {
  const odometry = new LidarOdometry(maxRangeM);
  const [positions, yaws, tilts] = [new SeriesBuilder(), new SeriesBuilder(), new SeriesBuilder()];
  const valueOf = (series: Series | undefined, timeS: number, column = 0): number =>
    series ? interpolate(series.times, series.columns[column], timeS) : 0;
  let [unlocked, lastS] = [0, NaN];
  let level = IDENTITY3;
  for (const [frame, timeS] of times.entries()) {
    progress(frame / times.length);
    const scan = await scanAt(frame);
    if (!scan) continue;
    // Without an IMU, the last scan's attitude has to level this one.
    const { roll, pitch } = tilt
      ? { roll: valueOf(tilt, timeS), pitch: valueOf(tilt, timeS, 1) }
      : eulerFromMatrix(compose3(odometry.pose, level).rotation);
    const trim: Trim = { roll, pitch, z: -valueOf(depth, timeS) };
    level = { ...IDENTITY3, rotation: matrixFromEuler({ roll, pitch, yaw: 0 }) };
    const step = reckoned && lastS < timeS ? between(poseAt(reckoned, lastS), poseAt(reckoned, timeS)) : undefined;
    const expected = planarOf(step ? compose3(odometry.pose, spatial(step)) : odometry.prediction);
    const guess = Number.isNaN(lastS)
      ? spatial({ x: 0, y: 0, yaw: reckoned ? poseAt(reckoned, timeS).yaw : 0 })
      : spatial(expected);
    const pose = odometry.register(aboveWater(scan, trim), guess);
    if (!odometry.isLocked && lastS < timeS) unlocked++;
    const body = eulerFromMatrix(compose3(pose, level).rotation);
    positions.add(timeS, pose.translation[0], pose.translation[1]);
    yaws.add(timeS, body.yaw);
    tilts.add(timeS, body.roll, body.pitch);
    lastS = timeS;
  }
  return { log: { position: positions.finish(), yaw: yaws.finish(), tilt: tilt ?? tilts.finish() }, unlocked };
}

function spatial({ x, y, yaw }: Pose2): Pose3 {
  return { rotation: matrixFromEuler({ roll: 0, pitch: 0, yaw }), translation: [x, y, 0] };
}

function planarOf({ rotation, translation: [x, y] }: Pose3): Pose2 {
  return { x, y, yaw: eulerFromMatrix(rotation).yaw };
}
