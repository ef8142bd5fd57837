import { extname, resolve } from 'node:path';
import { type Cloud, writeLas, writePcd, writePly, writeXyz } from '../../../core/formats/cloud-writers';
import { writeG2o } from '../../../core/formats/g2o';
import { type Locate, writeTrackCsv, writeTrackGeoJson, writeTrackKml } from '../../../core/formats/track-writers';
import { writeTum } from '../../../core/formats/tum';
import { geographicFromWorld } from '../../../core/geometry/georeference';
import { regularised } from '../../../core/graph/pose-graph';
import { planarMap } from '../../../core/mapping/planar-map';
import type { Track } from '../../../core/navigation/track';
import { InputError } from '../../../core/support/errors';
import { range } from '../../../core/support/numbers';
import { writeAtomically } from '../host/files';
import { resultOf, type RunOptions, stagesOf, type VehicleResult } from '../pipeline/vehicle-pipeline';
import { type Project, vehicleOf } from '../project/project-file';
import type { EXPORTS } from './export-catalogue';
import { type ExportKind, NOT_GEOREFERENCED } from './export-catalogue';

type Writer = (result: VehicleResult, title: string) => string | Uint8Array;
type Writers = { [Kind in ExportKind]: Record<keyof (typeof EXPORTS)[Kind]['formats'], Writer> };

function locatorOf({ georeference }: VehicleResult): Locate {
  if (!georeference) throw new InputError(NOT_GEOREFERENCED);
  return geographicFromWorld(georeference);
}

function trackWriters(trackOf: (result: VehicleResult) => Track): Writers['trajectory'] {
  return {
    '.tum': (result) => writeTum(trackOf(result)),
    '.csv': (result) => writeTrackCsv(trackOf(result), result.georeference && locatorOf(result)),
    '.geojson': (result, title) => writeTrackGeoJson(trackOf(result), title, locatorOf(result)),
    '.kml': (result, title) => writeTrackKml(trackOf(result), title, locatorOf(result)),
  };
}

function cloudWriters(cloudOf: (result: VehicleResult) => Cloud): Writers['planar'] {
  return {
    '.ply': (result) => writePly(cloudOf(result)),
    '.pcd': (result) => writePcd(cloudOf(result)),
    '.las': (result) => writeLas(cloudOf(result)),
    '.xyz': (result) => writeXyz(cloudOf(result)),
  };
}

const WRITERS: Writers = {
  trajectory: trackWriters(({ corrected }) => corrected.track),
  'dead-reckoning': trackWriters(({ reckoned }) => reckoned.track),
  planar: cloudWriters(({ keyframes, corrected }) => planarMap(keyframes, corrected)),
  graph: {
    '.g2o': ({ corrected: { poses }, solution }) =>
      writeG2o({
        ids: range(poses.length),
        poses,
        edges: solution.constraints
          .filter(({ accepted }) => accepted)
          .map((edge) => ({ ...edge, information: regularised(edge.information) })),
        fixed: [],
      }),
  },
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
  for (const other of project.vehicles) {
    const { recording } = await stagesOf(project, other, options);
    if (recording.files.includes(resolve(to)))
      throw new InputError(`${to} is part of the recording, which is never written to.`);
  }
  await writeAtomically(to, writer(await resultOf(vehicle, await stagesOf(project, vehicle, options)), project.name));
}
