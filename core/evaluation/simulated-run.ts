import { IDENTITY } from '../geometry/pose2';
import { resolveAttitude } from '../navigation/attitude';
import { type DeadReckoning, deadReckon } from '../navigation/dead-reckoning';
import type { NavigationLog } from '../navigation/log';
import { DEFAULT_SETTINGS, type Settings } from '../settings/schema';
import { type KeyframeSet, selectKeyframes } from '../slam/keyframes';
import { runSlam, type SlamSolution } from '../slam/pipeline';
import { extractContacts } from '../sonar/contacts';
import type { SonarFrame } from '../sonar/frame';
import { assert } from '../support/errors';

/** A simulated mission through the pipeline as far as the solved graph, without files. */
export function prepareSimulated(
  navigation: NavigationLog,
  maxRangeM: number,
  times: Float64Array,
  frameAt: (index: number) => SonarFrame,
  settings: Settings = DEFAULT_SETTINGS,
): { deadReckoning: DeadReckoning; set: KeyframeSet; solution: SlamSolution } {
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
  const contacts = Array.from(times, (timeS, at) => extractContacts(frameAt(at), timeS, context));
  const set = selectKeyframes(times, contacts, deadReckoning, settings);
  return { deadReckoning, set, solution: runSlam(set, deadReckoning, settings) };
}
