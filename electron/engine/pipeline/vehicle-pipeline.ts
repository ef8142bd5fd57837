import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Recording } from '../../../core/formats/recording';
import { yawFromHeadingDeg } from '../../../core/geometry/angles';
import type { Georeference } from '../../../core/geometry/georeference';
import { resolveSettings } from '../../../core/settings/overrides';
import type { Settings } from '../../../core/settings/schema';
import { type KeyframeSet, selectKeyframes } from '../../../core/slam/keyframes';
import { runSlam, type SlamSolution } from '../../../core/slam/pipeline';
import { placeInWorld, type Placement } from '../../../core/slam/placement';
import type { Project, Vehicle } from '../project/project-file';
import { hashOf, type Stage, StageCache } from '../project/stage-cache';
import { detectContacts } from './contacts-stage';
import { loadRecording } from './recording-stage';
import { stageProgress, type Report } from './report';
import { contactContext, type Setup, setUp } from './setup-stage';

export interface RunOptions {
  report: Report;
  /** Threads for detecting contacts; one for each core, up to eight, by default. */
  workers?: number;
}

export interface VehicleStages {
  recording: Recording;
  settings: Settings;
  setup: Stage<Setup>;
  keyframes: Stage<KeyframeSet & { warnings: string[] }>;
  solution: Stage<SlamSolution>;
}

export interface VehicleResult extends KeyframeSet {
  name: string;
  solution: SlamSolution;
  reckoned: Placement;
  corrected: Placement;
  georeference?: Georeference;
  warnings: string[];
}

const MAX_WORKERS = 8;
const NOTHING_SOLVED: SlamSolution = {
  poses: [],
  covariances: [],
  constraints: [],
  calibration: { speedScale: 1 },
  northTurn: 0,
};

/** recording → dead reckoning → contacts → keyframes → solved graph. Nothing after the first runs until it is asked for. */
export async function stagesOf(
  project: Project,
  vehicle: Vehicle,
  { report, workers }: RunOptions,
): Promise<VehicleStages> {
  const cache = new StageCache(join(project.folder, 'cache', hashOf(vehicle.name)));
  const settings = resolveSettings(project.settings);
  const { recording, key } = await loadRecording(vehicle.sources, cache, report);

  const setup = cache.stage('setup', [key, settings.navigation, settings.sonar, settings.detection], () => {
    report('Working out dead reckoning', 0);
    return setUp(recording, settings);
  });
  const contacts = cache.stage('contacts', setup.key, async () => {
    const { sonar, deadReckoning } = await setup.value();
    const stream = recording.sonars[sonar];
    const threads = workers ?? Math.min(MAX_WORKERS, availableParallelism());
    return detectContacts(
      stream,
      contactContext(stream, deadReckoning.track, settings),
      threads,
      stageProgress(report, 'Detecting contacts'),
    );
  });
  const keyframes = cache.stage(
    'keyframes',
    [contacts.key, settings.keyframes, settings.matching.resolutionM],
    async () => {
      const [{ sonar, deadReckoning }, detected] = [await setup.value(), await contacts.value()];
      return {
        ...selectKeyframes(recording.sonars[sonar].times, detected.contacts, deadReckoning, settings),
        warnings: detected.warnings,
      };
    },
  );
  const solution = cache.stage('solution', [keyframes.key, settings.matching, settings.loops], async () => {
    const [{ deadReckoning }, set] = [await setup.value(), await keyframes.value()];
    return set.keyframes.length > 0
      ? runSlam(set, deadReckoning, settings, stageProgress(report, 'Correcting the track'))
      : NOTHING_SOLVED;
  });
  return { recording, settings, setup, keyframes, solution };
}

export async function resultOf({ name, start }: Vehicle, stages: VehicleStages): Promise<VehicleResult> {
  const { recording, settings } = stages;
  const [setup, set, solution] = [
    await stages.setup.value(),
    await stages.keyframes.value(),
    await stages.solution.value(),
  ];
  const { track, headingKind } = setup.deadReckoning;
  const startPose = start && { x: start.eastM, y: start.northM, yaw: yawFromHeadingDeg(start.headingDeg) };
  const knowsNorth = headingKind === 'absolute' || start !== undefined;
  const warnings = [...recording.warnings, ...setup.warnings, ...set.warnings];
  const matched = solution.constraints.some(({ kind, accepted }) => accepted && kind !== 'odometry');
  if (!matched && (settings.matching.enabled || settings.loops.enabled)) {
    const cause = set.keyframes.length > 0 ? 'No scans could be matched' : 'The sonar has no contacts';
    warnings.push(`${cause}, so the track is dead reckoning alone.`);
  }
  return {
    ...set,
    ...placeInWorld(track, set.keyframes, solution, startPose),
    name,
    solution,
    georeference:
      recording.start && knowsNorth ? { ...recording.start, x: startPose?.x ?? 0, y: startPose?.y ?? 0 } : undefined,
    warnings,
  };
}

export async function processVehicle(project: Project, vehicle: Vehicle, options: RunOptions): Promise<VehicleResult> {
  return resultOf(vehicle, await stagesOf(project, vehicle, options));
}
