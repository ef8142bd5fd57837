import { join } from 'node:path';
import type { Recording } from '../../../core/formats/recording';
import { yawFromHeadingDeg } from '../../../core/geometry/angles';
import type { Georeference } from '../../../core/geometry/georeference';
import { resolveSettings } from '../../../core/settings/overrides';
import type { Settings } from '../../../core/settings/schema';
import { type KeyframeSet, selectKeyframes } from '../../../core/slam/keyframes';
import { runSlam, type SlamSolution } from '../../../core/slam/pipeline';
import { placeInWorld, type Placement } from '../../../core/slam/placement';
import { InputError } from '../../../core/support/errors';
import { stampOf } from '../host/files';
import { modelPath } from '../host/network';
import type { Project, Vehicle } from '../project/project-file';
import { hashOf, type Stage, StageCache } from '../project/stage-cache';
import { detectContacts } from './contacts-stage';
import { buildMaps, type Maps } from './maps-stage';
import { type SonarPair, sonarPairOf } from './pair-reader';
import { loadRecording } from './recording-stage';
import { type Report, stageProgress } from './report';
import { contactContext, type Setup, setUp } from './setup-stage';
import { collectSightings } from './sightings-stage';

export interface RunOptions {
  report: Report;
  /** Threads for the work on each ping; one for each core, up to eight, by default. */
  workers?: number;
}

interface TrackStages {
  recording: Recording;
  settings: Settings;
  cache: StageCache;
  setup: Stage<Setup>;
  keyframes: Stage<KeyframeSet & { warnings: string[] }>;
  solution: Stage<SlamSolution>;
}

export interface VehicleStages extends TrackStages {
  /** The pair of sonars and their 3D maps, or why there can be none. */
  solid(): Promise<{ pair: SonarPair; maps: Stage<Maps> } | string>;
}

export interface VehicleResult extends KeyframeSet {
  name: string;
  solution: SlamSolution;
  reckoned: Placement;
  corrected: Placement;
  georeference?: Georeference;
  warnings: string[];
}

const NOTHING_SOLVED: SlamSolution = {
  poses: [],
  covariances: [],
  constraints: [],
  calibration: { speedScale: 1 },
  northTurn: 0,
};

/** recording → dead reckoning → contacts → keyframes → solved graph → maps. Each runs when it is first asked for. */
export async function stagesOf(project: Project, vehicle: Vehicle, options: RunOptions): Promise<VehicleStages> {
  const { report, workers } = options;
  const cache = new StageCache(join(project.folder, 'cache', hashOf(vehicle.name)));
  const settings = resolveSettings(project.settings);
  const { recording, key } = await loadRecording(vehicle.sources, cache, report);

  const setup = cache.stage('setup', [key, settings.navigation, settings.sonar, settings.detection], () => {
    report('Working out dead reckoning', 0);
    return setUp(recording, settings);
  });
  const contacts = cache.stage('contacts', setup.key, async () => {
    const { sonar, deadReckoning } = await setup.value();
    const context = contactContext(recording.sonars[sonar], deadReckoning.track, settings);
    return detectContacts(recording.sonars[sonar], context, workers, stageProgress(report, 'Detecting contacts'));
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
  const stages = { recording, settings, cache, setup, keyframes, solution };
  let solid: ReturnType<VehicleStages['solid']> | undefined;
  return { ...stages, solid: () => (solid ??= solidStages(vehicle, stages, options)) };
}

async function solidStages(
  vehicle: Vehicle,
  stages: TrackStages,
  { report, workers }: RunOptions,
): ReturnType<VehicleStages['solid']> {
  const { recording, settings, cache, setup, solution } = stages;
  const pair = sonarPairOf(recording, await setup.value(), settings);
  if (typeof pair === 'string') return pair;
  const model = modelPath(settings.inference.model);
  // The built-in model is part of the code's version.
  const modelKey = settings.inference.model === 'auto' ? 'auto' : [model, await stampOf(model)];
  const sightings = cache.stage('sightings', [setup.key, settings.fusion, modelKey], () =>
    collectSightings(pair, model, workers, stageProgress(report, 'Fusing the two sonars')),
  );
  const { start, corrections = [] } = vehicle;
  const maps = cache.stage('maps', [sightings.key, solution.key, settings.inference, start, corrections], async () => {
    const { corrected, keyframes } = await resultOf(vehicle, stages);
    const inputs = {
      track: corrected.track,
      keyframeTimes: keyframes.map(({ timeS }) => timeS),
      rig: pair.rig,
      corrections,
      settings: settings.inference,
      velocityIsMeasured: (await setup.value()).deadReckoning.velocityKind === 'measured',
    };
    return buildMaps(await sightings.value(), inputs, stageProgress(report, 'Building the 3D maps'));
  });
  return { pair, maps };
}

export async function requireSolid(stages: VehicleStages): Promise<{ pair: SonarPair; maps: Maps }> {
  const solid = await stages.solid();
  if (typeof solid === 'string') throw new InputError(`${stages.recording.name} has no 3D maps. ${solid}`);
  return { pair: solid.pair, maps: await solid.maps.value() };
}

export async function resultOf({ name, start }: Vehicle, stages: TrackStages): Promise<VehicleResult> {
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
