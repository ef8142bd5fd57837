import type { TimeSpan } from '../../../core/formats/recording';
import { gapsIn } from '../../../core/formats/streams';
import type { Georeference } from '../../../core/geometry/georeference';
import type { Points } from '../../../core/geometry/points';
import type { Correction } from '../../../core/mapping/labels';
import type { Overrides } from '../../../core/settings/overrides';
import type { Constraint } from '../../../core/slam/constraint';
import type { Placement } from '../../../core/slam/placement';
import { exists } from '../host/files';
import { modelPath } from '../host/network';
import { type RecordingSummary, type ResultSummary, summariseRecording, summariseResult } from '../pipeline/summaries';
import {
  resultOf,
  type RunOptions,
  stagesOf,
  type VehicleResult,
  type VehicleStages,
} from '../pipeline/vehicle-pipeline';
import type { Project, Truth } from '../project/project-file';
import { type SolidView, viewSolid } from './solid-view';

export interface ProjectView {
  name: string;
  folder: string;
  settings: Overrides;
  /** `result` is there once the vehicle has been processed with these settings. */
  vehicles: {
    name: string;
    sources: string[];
    recording: RecordingSummary;
    result?: ResultSummary;
    /** Why it has no 3D maps, once it has been processed. */
    flat?: string;
    corrections: Correction[];
    truth?: Truth;
  }[];
}

export type ConstraintView = Pick<Constraint, 'kind' | 'from' | 'to' | 'accepted' | 'reason' | 'scores'>;

export interface KeyframeView {
  timeS: number;
  /** In its own frame. */
  points: Points;
  /** The estimated standard deviation of its position, as seen from the first keyframe. */
  sigmaM: number;
}

export interface MapView {
  reckoned: Placement;
  corrected: Placement;
  keyframes: KeyframeView[];
  constraints: ConstraintView[];
  sonar: { name: string; times: Float64Array; maxRangeM: number; fieldOfView: number };
  /** Pauses in any stream that is used. */
  gaps: (TimeSpan & { stream: string })[];
  georeference?: Georeference;
  /** Whether the map's up is a compass's north, and not merely where the heading began. */
  northIsKnown: boolean;
  hasDepth: boolean;
}

export interface OpenProject {
  project: Project;
  view: ProjectView;
  maps: (MapView | undefined)[];
  solids: (SolidView | undefined)[];
}

/** Everything that the app shows of a project. Unless told to `process`, it uses only results that are cached. */
export async function viewProject(project: Project, process: boolean, options: RunOptions): Promise<OpenProject> {
  const { name, folder, settings } = project;
  const open: OpenProject = { project, view: { name, folder, settings, vehicles: [] }, maps: [], solids: [] };
  for (const vehicle of project.vehicles) {
    const stages = await stagesOf(project, vehicle, options);
    const recording = summariseRecording(stages.recording, await stages.setup.value());
    const obstacle = process ? undefined : await missingModel(stages);
    const isReady = process || (obstacle ? await stages.solution.isCached() : await isProcessed(stages));
    const result = isReady ? await resultOf(vehicle, stages) : undefined;
    const solid = result && (obstacle ?? (await viewSolid(vehicle, stages, result, options)));
    open.solids.push(typeof solid === 'string' ? undefined : solid);
    open.view.vehicles.push({
      flat: typeof solid === 'string' ? solid : undefined,
      corrections: vehicle.corrections ?? [],
      truth: vehicle.truth,
      name: vehicle.name,
      sources: vehicle.sources,
      recording,
      result: result && summariseResult(result),
    });
    open.maps.push(result && (await viewMap(result, stages, vehicle.start !== undefined)));
  }
  return open;
}

/** A model that has gone missing must not hide the track. */
async function missingModel(stages: VehicleStages): Promise<string | undefined> {
  const { model } = stages.settings.inference;
  if (typeof (await stages.solid()) === 'string' || (await exists(modelPath(model)))) return undefined;
  return `The classifier ${model} is no longer there. Choose it again under Settings, Object inference.`;
}

async function isProcessed(stages: VehicleStages): Promise<boolean> {
  const solid = await stages.solid();
  return (await stages.solution.isCached()) && (typeof solid === 'string' || solid.maps.isCached());
}

async function viewMap(
  { reckoned, corrected, keyframes, solution, georeference }: VehicleResult,
  stages: VehicleStages,
  hasStart: boolean,
): Promise<MapView> {
  const setup = await stages.setup.value();
  const { name, times, maxRangeM, fieldOfView } = stages.recording.sonars[setup.sonar];
  const navigation = stages.recording.streams.filter(({ role }) => role !== 'unused' && role !== 'sonar');
  return {
    reckoned,
    corrected,
    keyframes: keyframes.map(({ timeS, points }, at) => {
      const covariance = solution.covariances[at];
      return { timeS, points, sigmaM: Math.sqrt(Math.max(0, covariance[0] + covariance[4])) };
    }),
    constraints: solution.constraints.map(({ kind, from, to, accepted, reason, scores }) => ({
      kind,
      from,
      to,
      accepted,
      reason,
      scores,
    })),
    sonar: { name, times, maxRangeM, fieldOfView },
    gaps: [{ name, gaps: gapsIn(times) }, ...navigation].flatMap((stream) =>
      stream.gaps.map((gap) => ({ ...gap, stream: stream.name })),
    ),
    georeference,
    hasDepth: stages.recording.navigation.depth !== undefined,
    northIsKnown: hasStart || setup.deadReckoning.headingKind === 'absolute',
  };
}
