import { IDENTITY } from '../geometry/pose2';
import { resolveAttitude } from '../navigation/attitude';
import { deadReckon } from '../navigation/dead-reckoning';
import { DEFAULT_SETTINGS as settings } from '../settings/schema';
import type { HardCase } from '../simulation/planar/hard-cases';
import { selectKeyframes } from '../slam/keyframes';
import { runSlam, type SlamSolution } from '../slam/pipeline';
import { placeInWorld } from '../slam/placement';
import { extractContacts } from '../sonar/contacts';
import { assert } from '../support/errors';
import { trajectoryError } from './trajectory-error';

/** Runs a simulated mission with the default settings, and gives both tracks' RMS errors after a 2D fit. */
export function scoreHardCase({ truth, navigation, maxRangeM, times, scans }: HardCase): {
  slamM: number;
  deadReckoningM: number;
  solution: SlamSolution;
} {
  const attitude = resolveAttitude(navigation, settings.navigation);
  const deadReckoning = attitude && deadReckon(navigation, attitude, settings.navigation);
  assert(deadReckoning, 'A simulated mission has navigation');
  const context = {
    maxRangeM,
    mounting: IDENTITY,
    track: deadReckoning.track,
    detection: settings.detection,
    mirror: false,
  };
  const contacts = scans.map((scan, at) => extractContacts(scan, times[at], context));
  const set = selectKeyframes(times, contacts, deadReckoning, settings);
  const solution = runSlam(set, deadReckoning, settings);
  const { reckoned, corrected } = placeInWorld(deadReckoning.track, set.keyframes, solution);
  const [slamM, deadReckoningM] = [corrected, reckoned].map(
    ({ track }) => trajectoryError(track, truth)?.planar.rmsM ?? NaN,
  );
  return { slamM, deadReckoningM, solution };
}

/** What "clearly worse" means in the tests and the benchmarks: by a quarter, and by more than the sonar's own blur. */
export function isClearlyWorse({ slamM, deadReckoningM }: { slamM: number; deadReckoningM: number }): boolean {
  return !(slamM <= 1.25 * deadReckoningM + 0.25);
}
