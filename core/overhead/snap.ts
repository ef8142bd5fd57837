import type { PlacedMask } from '../geometry/mask';
import {
  boundsOf,
  cellKey,
  downsample,
  filterPoints,
  joinPoints,
  type Points,
  rangesOf,
  transformPoints,
} from '../geometry/points';
import { between, compose, distanceBetween, IDENTITY, type Pose2 } from '../geometry/pose2';
import { type Match, matchScan } from '../registration/match';
import { looseCovariance, type PosePrior } from '../registration/prior';
import { Target } from '../registration/target';
import type { Contacts } from '../sonar/contacts';
import { quantile } from '../support/numbers';
import { grown, structureOutline } from './outline';

/** Beyond this the map is not taken to be rigid. */
const RIGID_REACH_M = 120;
const COARSE_M = 1.3;
const FINE_M = 0.5;
const VIEWS_TO_BELIEVE = 3;
const LIMITS = { minOverlap: 0.3, maxAmbiguity: 0.75 };
const AFTER_COARSE = looseCovariance(1, 1.5);
const MAX_REACH_M = 60;

/**
 * Where the first keyframe lies in the world, by laying the whole map around it on the mask's outlines: first coarsely,
 * anywhere within the prior, then finely. Undefined if no fit stands out.
 */
export function snapToStructure(
  keyframes: readonly Contacts[],
  poses: readonly Pose2[],
  mask: PlacedMask,
  prior: PosePrior,
): Pick<Match, 'pose' | 'information' | 'directions' | 'overlap'> | undefined {
  const map = steadyContacts(keyframes, poses);
  const radiusM = quantile(rangesOf(map), 1) || 0;
  const reachM = Math.min(MAX_REACH_M, 4 * Math.sqrt(Math.max(prior.covariance[0], prior.covariance[4])));
  const box = grown(boundsOf([]), radiusM + reachM + 5 * COARSE_M);
  const outline = structureOutline(mask, prior.pose, box, FINE_M / 1.5);
  const coarse = matchScan(map, new Target(outline, COARSE_M), { ...prior, pose: IDENTITY }, LIMITS);
  if (!coarse?.directions) return undefined;
  const fine = matchScan(map, new Target(outline, FINE_M), { pose: coarse.pose, covariance: AFTER_COARSE }, LIMITS);
  const { pose, overlap } = fine?.directions ? fine : coarse;
  // Only the coarse search has looked far enough to know which directions are in doubt.
  return { ...coarse, overlap, pose: compose(prior.pose, pose) };
}

/** In the first keyframe's frame, without what too few keyframes saw to be a structure. */
function steadyContacts(keyframes: readonly Contacts[], poses: readonly Pose2[]): Points {
  const scans = keyframes.flatMap(({ outline }, at) =>
    distanceBetween(poses[0], poses[at]) < RIGID_REACH_M
      ? [transformPoints(between(poses[0], poses[at]), outline)]
      : [],
  );
  const views = new Map<number, number>();
  for (const scan of scans) {
    const cells = downsample(scan, COARSE_M);
    for (let at = 0; at < cells.length; at += 2) {
      const key = cellKey(cells[at], cells[at + 1], COARSE_M);
      views.set(key, (views.get(key) ?? 0) + 1);
    }
  }
  const needed = Math.min(VIEWS_TO_BELIEVE, Math.ceil(scans.length / 10));
  return filterPoints(joinPoints(scans), (x, y) => (views.get(cellKey(x, y, COARSE_M)) ?? 0) >= needed);
}
