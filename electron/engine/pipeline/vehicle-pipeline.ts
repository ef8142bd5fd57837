import { join } from 'node:path';
import type { Recording } from '../../../core/formats/recording';

import type { Georeference } from '../../../core/geometry/georeference';
import type { PlacedMask } from '../../../core/geometry/mask';
import { applyReview, type Reviewed } from '../../../core/review/apply';
import { describeReview, type EditLine } from '../../../core/review/describe';
import { type HealthItem, healthOf } from '../../../core/review/health';
import { NO_REVIEW } from '../../../core/review/review';
import { resolveSettings } from '../../../core/settings/overrides';
import type { Settings } from '../../../core/settings/schema';
import { WORLD } from '../../../core/slam/constraint';
import { type KeyframeSet, selectKeyframes } from '../../../core/slam/keyframes';
import { runSlam, type SlamSolution } from '../../../core/slam/pipeline';
import { placeInWorld, type Placement } from '../../../core/slam/placement';
import { InputError } from '../../../core/support/errors';
import { counted } from '../../../core/support/wording';
import { stampOf } from '../host/files';
import { modelPath } from '../host/network';
import type { Project, Start, Vehicle } from '../project/project-file';
import { hashOf, type Stage, StageCache } from '../project/stage-cache';
import { anchor, anchoringWarnings, maskOf } from './anchoring-stage';
import { type Chart, chartOf } from './chart';
import { detectContacts } from './contacts-stage';
import { buildMaps, type Maps } from './maps-stage';
import { type SonarPair, sonarPairOf } from './pair-reader';
import { loadRecording } from './recording-stage';
import { type Report, stageProgress } from './report';
import { contactContext, type Setup, setUp } from './setup-stage';
import { collectSightings, type Sightings } from './sightings-stage';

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
  /** By the sonar and dead reckoning alone. */
  solution: Stage<SlamSolution>;
  chart: Chart;
  /** Only if it is to be used. */
  mask?: PlacedMask;
  /** With the picture and the fixes. */
  anchored: Stage<SlamSolution>;
  /** With the operator's edits. */
  reviewed: Stage<Reviewed>;
}

export interface VehicleStages extends TrackStages {
  /** The pair of sonars and their 3D maps, or why there can be none. */
  solid(): Promise<{ pair: SonarPair; sightings: Stage<Sightings>; maps: Stage<Maps> } | string>;
}

export interface VehicleResult extends KeyframeSet {
  name: string;
  solution: SlamSolution;
  reckoned: Placement;
  corrected: Placement;
  georeference?: Georeference;
  /** Whether the map's up is north, and not merely where the heading began. */
  northIsKnown: boolean;
  /** These keyframes keep their poses, and have no echoes here. */
  excluded: number[];
  edits: EditLine[];
  givenStart?: Start;
  health: HealthItem[];
  warnings: string[];
}

const NOTHING_SOLVED: SlamSolution = {
  poses: [],
  covariances: [],
  constraints: [],
  calibration: { speedScale: 1 },
  northTurn: 0,
  navigation: {
    steps: [],
    kinds: { velocityKind: 'measured', headingKind: 'drifting' },
    noise: { heading: 0, position: 1 },
    calibrate: { travel: false, heading: false },
    travel: [],
    heading: [],
  },
  unclosed: { poses: [], stepCovariances: [] },
};

/** recording → dead reckoning → contacts → keyframes → solved graph → anchored graph → edited graph → maps. Each runs when it is first asked for. */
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
  const chart = await chartOf(project, vehicle, recording, settings.fixes.enabled);
  const mask =
    settings.overhead.method === 'off' || chart.needsStart ? undefined : maskOf(chart, project.drawing?.shapes);
  const drawn = mask && [mask.worldFromMask, project.drawing?.shapes, settings.overhead];
  const anchored =
    !mask && chart.fixes.length === 0
      ? solution
      : cache.stage('anchored', [solution.key, chart.start, chart.home, chart.fixes, drawn], async () => {
          const { sonar, deadReckoning } = await setup.value();
          const inputs = { chart, mask, sonar: recording.sonars[sonar], deadReckoning, settings: settings.overhead };
          return anchor(await solution.value(), (await keyframes.value()).keyframes, inputs, report);
        });
  const { review = NO_REVIEW } = vehicle;
  // Solving again takes less time than writing the result down, and the operator is waiting.
  const reviewed = cache.passingStage('reviewed', [anchored.key, review], async () =>
    applyReview(await anchored.value(), await keyframes.value(), (await setup.value()).deadReckoning.track, review),
  );
  const stages = { recording, settings, cache, setup, keyframes, solution, chart, mask, anchored, reviewed };
  let solid: ReturnType<VehicleStages['solid']> | undefined;
  return { ...stages, solid: () => (solid ??= solidStages(vehicle, stages, options)) };
}

async function solidStages(
  vehicle: Vehicle,
  stages: TrackStages,
  { report, workers }: RunOptions,
): ReturnType<VehicleStages['solid']> {
  const { recording, settings, cache, setup, reviewed, chart } = stages;
  const pair = sonarPairOf(recording, await setup.value(), settings);
  if (typeof pair === 'string') return pair;
  const model = modelPath(settings.inference.model);
  // The built-in model is part of the code's version.
  const modelKey = settings.inference.model === 'auto' ? 'auto' : [model, await stampOf(model)];
  const sightings = cache.stage('sightings', [setup.key, settings.fusion, modelKey], () =>
    collectSightings(pair, model, workers, stageProgress(report, 'Fusing the two sonars')),
  );
  const { corrections = [] } = vehicle;
  const placed = [reviewed.key, chart.start, chart.home];
  const maps = cache.stage('maps', [sightings.key, placed, settings.inference, corrections], async () => {
    const { corrected, keyframes, excluded } = await resultOf(vehicle, stages);
    const seen = await sightings.value();
    const spans = [
      ...(vehicle.review?.exclusions ?? []),
      ...excluded.map((at) => ({ startS: keyframes[at].timeS, endS: keyframes[at].timeS })),
    ];
    const kept = seen.sightings.filter(
      ({ timeS }) => !spans.some(({ startS, endS }) => timeS >= startS && timeS <= endS),
    );
    const inputs = {
      track: corrected.track,
      keyframeTimes: keyframes.filter((_, at) => !excluded.includes(at)).map(({ timeS }) => timeS),
      rig: pair.rig,
      corrections,
      settings: settings.inference,
      velocityIsMeasured: (await setup.value()).deadReckoning.velocityKind === 'measured',
    };
    return buildMaps({ ...seen, sightings: kept }, inputs, stageProgress(report, 'Building the 3D maps'));
  });
  return { pair, sightings, maps };
}

export async function requireSolid(stages: VehicleStages): Promise<{ pair: SonarPair; maps: Maps }> {
  const solid = await stages.solid();
  if (typeof solid === 'string') throw new InputError(`${stages.recording.name} has no 3D maps. ${solid}`);
  return { pair: solid.pair, maps: await solid.maps.value() };
}

export async function resultOf(
  { name, start: givenStart, review = NO_REVIEW }: Vehicle,
  stages: TrackStages,
): Promise<VehicleResult> {
  const { recording, settings, chart } = stages;
  const [setup, set, { solution, excluded, problems }] = [
    await stages.setup.value(),
    await stages.keyframes.value(),
    await stages.reviewed.value(),
  ];
  const { track, headingKind } = setup.deadReckoning;
  const { home, start } = chart;
  const startPose = home && { x: home.x, y: home.y, yaw: start.yaw ?? track.yaw[0] + home.eastYaw };
  const isAnchored = solution.constraints.some(({ from, accepted }) => accepted && from === WORLD);
  const northIsKnown = headingKind === 'absolute' || start.yaw !== undefined || isAnchored;
  const warnings = [...recording.warnings, ...setup.warnings, ...set.warnings, ...anchoringWarnings(stages, solution)];
  const edits = describeReview(review, problems);
  const lost = edits.filter(({ problem }) => problem).length;
  if (lost > 0)
    warnings.push(
      `${lost} of the operator's ${counted(edits.length, 'edit')} cannot apply with these settings. The Loops workspace lists them.`,
    );
  const matched = solution.constraints.some(({ kind, accepted }) => accepted && kind !== 'odometry');
  if (!matched && (settings.matching.enabled || settings.loops.enabled)) {
    const cause = set.keyframes.length > 0 ? 'No scans could be matched' : 'The sonar has no contacts';
    warnings.push(`${cause}, so the track is dead reckoning alone.`);
  }
  return {
    ...set,
    keyframes: set.keyframes.map((keyframe, at) =>
      excluded.includes(at) ? { ...keyframe, points: new Float32Array() } : keyframe,
    ),
    excluded,
    edits,
    givenStart,
    health: healthOf(
      recording.streams,
      setup.deadReckoning,
      set.keyframes.map(({ timeS }) => timeS),
      solution.constraints,
    ),
    ...placeInWorld(track, set.keyframes, solution, solution.datum && start.yaw === undefined ? undefined : startPose),
    name,
    solution,
    georeference: northIsKnown || chart.picture ? chart.georeference : undefined,
    northIsKnown,
    warnings,
  };
}
