import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Track } from '../../../core/navigation/track';
import { passageOf } from '../../../core/sidescan/lines';
import { mosaicTiles, planMosaic } from '../../../core/sidescan/mosaic';
import { cellFor } from '../../../core/sidescan/survey';
import { CODE_VERSION } from '../build-info';
import { findMosaic, storeMosaic, type StoredMosaic } from '../pictures/mosaic-store';
import type { Project, Vehicle } from '../project/project-file';
import { hashOf } from '../project/stage-cache';
import type { OwnStages } from './own-stages';
import type { Report } from './report';

/** The mosaic on a track, in that track's coordinates; or why there is none. It is made unless the cache has it. */
export async function mosaicOf(
  { project, vehicle, stages: { sideScan, settings } }: { project: Project; vehicle: Vehicle; stages: OwnStages },
  track: Track,
  report: Report,
): Promise<StoredMosaic | string> {
  if (!sideScan) return 'This mission has no side-scan.';
  const { resolutionM, method, blend, turns } = settings.sidescan;
  const cellM = resolutionM === 'auto' ? cellFor(sideScan.stream.maxRangeM) : resolutionM;
  const style = { method, blend, turns };
  const trackKey = createHash('sha256').update(track.x).update(track.y).update(track.yaw).digest('hex');
  const key = hashOf([CODE_VERSION, sideScan.echoesKey, trackKey, sideScan.leftOut, cellM, style]);
  const folder = join(project.folder, 'cache', hashOf(vehicle.name), 'mosaics', key);
  const known = await findMosaic(folder);
  if (known) return known;
  const survey = await sideScan.survey(track, cellM);
  const plan = planMosaic(survey, passageOf(survey, sideScan.leftOut), cellM, style);
  if (!plan) return 'Every ping is left out.';
  const count = plan.tiles.length;
  async function* reported(tiles: ReturnType<typeof mosaicTiles>): ReturnType<typeof mosaicTiles> {
    let done = 0;
    for await (const tile of tiles) {
      report('Drawing the mosaic', ++done / count);
      yield tile;
    }
  }
  return storeMosaic(folder, plan.grid, reported(mosaicTiles(survey, plan, style)));
}
