import { radians, wrapAngle } from '../geometry/angles';
import { diagonal } from '../geometry/matrix3';
import { joinPoints, type Points, transformPoints } from '../geometry/points';
import { between, compose, distanceBetween, IDENTITY, type Pose2 } from '../geometry/pose2';
import type { Series } from '../navigation/series';
import { matchScan } from '../registration/match';
import { fuse } from '../registration/prior';
import { Target } from '../registration/target';
import { interpolate, spread } from '../support/numbers';
import type { Progress } from '../support/progress';
import { resolutionFor } from './keyframes';

export interface SonarOdometry {
  position: Series;
  yaw: Series;
  /** Of the steps: those that no match held, where the vehicle was taken to go on as it was. */
  lostShare: number;
}

const LEAST_INTERVAL_S = 0.45;
/** How far the speed and the rate of turn may differ from the last step's, as standard deviations. */
const SURPRISE = { mps: 0.35, turnPerS: radians(10), mostTurn: radians(40), compass: radians(2) };
/** A scan joins the local map after a move of so many cells or such a turn. */
const MAP = { scans: 8, cells: 2, turn: radians(8) };
const LIMITS = { minOverlap: 0.3, maxAmbiguity: 0.8 };
/** The seconds over which the motion is averaged, and over which it is taken to die away once the sonar has lost its hold. */
const MEMORY_S = { held: 1, lost: 20 };

export function framesToFollow(times: Float64Array): number[] {
  const frames = [0];
  for (let frame = 1; frame < times.length; frame++)
    if (times[frame] - times[frames[frames.length - 1]] >= LEAST_INTERVAL_S || frame === times.length - 1)
      frames.push(frame);
  return frames;
}

/** A track by matching each scan against the few before it, with a heading (unwrapped) if there is one. */
export async function followScans(
  times: Float64Array,
  outlineOf: (frame: number) => Promise<Points>,
  heading: Series | undefined,
  progress: Progress,
): Promise<SonarOdometry> {
  const frames = framesToFollow(times);
  const samples: { outline: Points }[] = [];
  for (const frame of spread(frames, 20)) samples.push({ outline: await outlineOf(frame) });
  const cellM = resolutionFor(samples);
  const headingAt = (frame: number): number =>
    heading ? interpolate(heading.times, heading.columns[0], times[frame]) : Math.PI / 2;
  const track: Pose2[] = [{ ...IDENTITY, yaw: headingAt(0) }];
  let map = [{ pose: IDENTITY, outline: await outlineOf(0) }];
  let [pose, rates, unheldS, lost] = [IDENTITY, IDENTITY, 0, 0];
  for (let at = 1; at < frames.length; at++) {
    const [outline, stepS] = [await outlineOf(frames[at]), times[frames[at]] - times[frames[at - 1]]];
    const [coastS, doubtS] = [Math.min(stepS, 3), (unheldS += stepS)];
    const turn = heading ? headingAt(frames[at]) - headingAt(frames[at - 1]) : rates.yaw * coastS;
    const sigmaM = cellM + SURPRISE.mps * Math.min(doubtS, 10);
    const sigmaTurn = heading
      ? SURPRISE.compass
      : Math.min(SURPRISE.mostTurn, SURPRISE.compass + SURPRISE.turnPerS * doubtS);
    const prior = {
      pose: { x: rates.x * coastS, y: rates.y * coastS, yaw: turn },
      covariance: diagonal(sigmaM ** 2, sigmaM ** 2, sigmaTurn ** 2),
    };
    const local = joinPoints(map.map((scan) => transformPoints(between(pose, scan.pose), scan.outline)));
    const match = matchScan(outline, new Target(local, cellM), prior, LIMITS);
    const step = match?.directions ? fuse(prior, match.pose, match.information).pose : prior.pose;
    const kept = Math.exp(-stepS / (match?.directions ? MEMORY_S.held : MEMORY_S.lost));
    const blended = (part: keyof Pose2): number =>
      kept * rates[part] + (match?.directions ? ((1 - kept) * step[part]) / doubtS : 0);
    rates = { x: blended('x'), y: blended('y'), yaw: match?.directions ? blended('yaw') : rates.yaw / 2 };
    if (match?.directions) unheldS = 0;
    else lost++;

    pose = compose(pose, step);
    const last = track[at - 1];
    track.push({ ...compose(last, step), yaw: last.yaw + (heading ? turn : wrapAngle(step.yaw)) });
    const newest = map[map.length - 1].pose;
    if (
      unheldS > 2 ||
      distanceBetween(newest, pose) > MAP.cells * cellM ||
      Math.abs(wrapAngle(pose.yaw - newest.yaw)) > MAP.turn ||
      local.length === 0
    )
      map = [...map.slice(1 - MAP.scans), { pose, outline }];
    progress(at / frames.length);
  }
  const series = (...parts: (keyof Pose2)[]): Series => ({
    times: Float64Array.from(frames, (frame) => times[frame]),
    columns: parts.map((part) => Float64Array.from(track, (own) => own[part])),
  });
  return { position: series('x', 'y'), yaw: series('yaw'), lostShare: lost / (frames.length - 1) };
}
