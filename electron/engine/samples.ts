import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { MISSION_FORMAT, MISSION_VERSION } from '../../core/formats/mission/manifest';
import { writeNavigationTable } from '../../core/formats/mission/write-navigation';
import { writeTum } from '../../core/formats/tum';
import { poseAt } from '../../core/navigation/track';
import { renderImage } from '../../core/simulation/planar/sonar';
import { followRoute, type NavigationErrors, recordNavigation } from '../../core/simulation/planar/vehicle';
import type { Progress } from '../../core/support/progress';
import { seededRandom } from '../../core/support/random';
import marina from '../../resources/samples/marina.json';
import { exists, writeAtomically } from './host/files';
import { encodeGreyImage } from './host/images';

export const SAMPLES = { marina };
export type SampleId = keyof typeof SAMPLES;

/** Simulates a sample as an ordinary mission folder, unless it is there already. Its manifest is written last. */
export async function writeSample(id: SampleId, folder: string, progress: Progress): Promise<void> {
  if (await exists(join(folder, 'mission.json'))) return;
  const { name, seed, route, scene, sonar, pingIntervalS } = SAMPLES[id];
  const errors = SAMPLES[id].navigation as NavigationErrors;
  const random = seededRandom(seed);
  const truth = followRoute(route);
  await writeAtomically(join(folder, 'reference.tum'), writeTum(truth));
  await writeAtomically(
    join(folder, 'navigation.csv'),
    writeNavigationTable(recordNavigation(truth, route.speedMps, errors, random)),
  );

  const count = Math.floor((truth.times[truth.times.length - 1] - route.startS) / pingIntervalS);
  const rows = ['time_s,file'];
  for (let ping = 0; ping < count; ping++) {
    const timeS = route.startS + ping * pingIntervalS;
    const { pixels } = renderImage(scene, sonar, poseAt(truth, timeS), random);
    const file = `ping-${String(ping).padStart(4, '0')}.jpg`;
    await writeFile(join(folder, file), encodeGreyImage({ width: sonar.beams, height: sonar.rows, pixels }, 'jpeg'));
    rows.push(`${timeS},${file}`);
    progress(ping / count);
  }
  await writeAtomically(join(folder, 'pings.csv'), `${rows.join('\n')}\n`);

  const { maxRangeM, fieldOfViewDeg } = sonar;
  const manifest = {
    format: MISSION_FORMAT,
    version: MISSION_VERSION,
    name,
    navigation: { file: 'navigation.csv', velocity: errors.velocityKind, heading: errors.headingKind },
    sensors: [
      {
        name: 'forward sonar',
        kind: 'polar-images',
        file: 'pings.csv',
        maxRangeM,
        fieldOfViewDeg,
        beamSpacing: 'sine',
      },
    ],
  };
  await writeAtomically(join(folder, 'mission.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}
