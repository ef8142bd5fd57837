import { extname, resolve } from 'node:path';
import { type Cloud, writeLas, writePcd, writePly, writeXyz } from '../../../core/formats/cloud-writers';
import { writeG2o } from '../../../core/formats/g2o';
import { type Locate, writeTrackCsv, writeTrackGeoJson, writeTrackKml } from '../../../core/formats/track-writers';
import { writeTum } from '../../../core/formats/tum';
import { geographicFromWorld } from '../../../core/geometry/georeference';
import { regularised } from '../../../core/graph/pose-graph';
import { TRAITS, worldPositions } from '../../../core/mapping/map-cloud';
import { planarMap } from '../../../core/mapping/planar-map';
import type { Track } from '../../../core/navigation/track';
import { InputError } from '../../../core/support/errors';
import { range } from '../../../core/support/numbers';
import { writeAtomically } from '../host/files';
import { byKind } from '../pipeline/maps-stage';
import {
  requireSolid,
  resultOf,
  type RunOptions,
  stagesOf,
  type VehicleResult,
  type VehicleStages,
} from '../pipeline/vehicle-pipeline';
import { type Project, vehicleOf } from '../project/project-file';
import { type ExportKind, type EXPORTS, NOT_GEOREFERENCED } from './export-catalogue';
import { labelledPatches } from './labelled-patches';

interface Exportable extends VehicleResult {
  title: string;
  stages: VehicleStages;
}

type Content = string | Uint8Array;
type Writer = (result: Exportable) => Content | Promise<Content>;
type Writers = { [Kind in ExportKind]: Record<keyof (typeof EXPORTS)[Kind]['formats'], Writer> };

function locatorOf({ georeference }: VehicleResult): Locate {
  if (!georeference) throw new InputError(NOT_GEOREFERENCED);
  return geographicFromWorld(georeference);
}

function trackWriters(trackOf: (result: VehicleResult) => Track): Writers['trajectory'] {
  return {
    '.tum': (result) => writeTum(trackOf(result)),
    '.csv': (result) => writeTrackCsv(trackOf(result), result.georeference && locatorOf(result)),
    '.geojson': (result) => writeTrackGeoJson(trackOf(result), result.title, locatorOf(result)),
    '.kml': (result) => writeTrackKml(trackOf(result), result.title, locatorOf(result)),
  };
}

function cloudWriters(cloudOf: (result: Exportable) => Cloud | Promise<Cloud>): Writers['planar'] {
  const by =
    (write: (cloud: Cloud) => Content): Writer =>
    async (result) =>
      write(await cloudOf(result));
  return { '.ply': by(writePly), '.pcd': by(writePcd), '.las': by(writeLas), '.xyz': by(writeXyz) };
}

const WRITERS: Writers = {
  trajectory: trackWriters(({ corrected }) => corrected.track),
  'dead-reckoning': trackWriters(({ reckoned }) => reckoned.track),
  planar: cloudWriters(({ keyframes, corrected }) => ({ positions: planarMap(keyframes, corrected) })),
  ...byKind((kind) =>
    cloudWriters(async ({ stages }) => {
      const { clouds, origin } = (await requireSolid(stages)).maps;
      const trait = (offset: number): Uint8Array => clouds[kind].traits.filter((_, at) => at % TRAITS.count === offset);
      return {
        positions: worldPositions(clouds[kind], origin),
        labels: trait(TRAITS.label),
        inferred: trait(TRAITS.inferred),
      };
    }),
  ),
  graph: {
    '.g2o': ({ corrected: { poses }, solution }) => {
      const edges = solution.constraints
        .filter(({ accepted }) => accepted)
        .map((edge) => ({ ...edge, information: regularised(edge.information) }));
      return writeG2o({ ids: range(poses.length), poses, edges, fixed: [] });
    },
  },
  patches: { '.npy': async ({ stages }) => labelledPatches(await requireSolid(stages)) },
};

export interface ExportRequest {
  what: ExportKind;
  to: string;
  vehicle?: string;
}

/** Whatever the cache lacks is computed first. */
export async function exportFromProject(
  project: Project,
  { what, to, vehicle: name }: ExportRequest,
  options: RunOptions,
): Promise<void> {
  const writers: Partial<Record<string, Writer>> = WRITERS[what];
  const writer = writers[extname(to).toLowerCase()];
  if (!writer)
    throw new InputError(
      `Cannot write ${to}: the name of a ${what} export must end in ${Object.keys(writers).join(', ')}.`,
    );
  const vehicle = vehicleOf(project, name);
  const all = await Promise.all(project.vehicles.map((each) => stagesOf(project, each, options)));
  if (all.some(({ recording }) => recording.files.includes(resolve(to))))
    throw new InputError(`${to} is part of the recording, which is never written to.`);
  const stages = all[project.vehicles.indexOf(vehicle)];
  await writeAtomically(to, await writer({ ...(await resultOf(vehicle, stages)), title: project.name, stages }));
}
