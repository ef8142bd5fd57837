import { InputError } from '../support/errors';
import { ignoreProgress, type Progress, progressBetween } from '../support/progress';
import { counted } from '../support/wording';
import { describeFile, describeFolder } from './describe';
import type { ImportHost } from './import-host';
import { joinParts } from './join-parts';
import { missionImporter } from './mission/importer';
import { pcdFolderImporter } from './pcd-files';
import type { Importer, Recording } from './recording';
import { rosbagImporter } from './rosbag/importer';
import { xtfImporter } from './xtf/importer';

const IMPORTERS: readonly Importer[] = [missionImporter, rosbagImporter, xtfImporter, pcdFolderImporter];
const NEEDED = 'Leadline opens a mission folder (one that holds a mission.json), a ROS 1 bag or XTF files.';

/** Indexes one vehicle's recording, which may be in several parts. Formats are told apart by content. */
export async function importRecording(
  paths: readonly string[],
  host: ImportHost,
  progress: Progress = ignoreProgress,
): Promise<Recording> {
  const parts: Recording[] = [];
  for (const [at, path] of paths.entries()) {
    const importer = await importerFor(path, host);
    const part = await importer.index(
      path,
      host,
      progressBetween(progress, at / paths.length, (at + 1) / paths.length),
    );
    for (const { name, strays } of part.streams.filter((stream) => stream.strays > 0 && stream.role !== 'unused')) {
      part.warnings.push(
        `${name}: ${counted(strays, 'sample')} stamped hours away from all the others could not be used.`,
      );
    }
    parts.push(part);
  }
  return parts.length === 1 ? parts[0] : joinParts(parts);
}

async function importerFor(path: string, host: ImportHost): Promise<Importer> {
  const names = await host.list(path);
  const head = names ? undefined : await (await host.open(path)).read(0, 4096);
  for (const importer of IMPORTERS) if (await importer.recognises(path, head, host)) return importer;
  throw new InputError(`${path} is ${head ? describeFile(head) : describeFolder(names ?? [])}. ${NEEDED}`);
}
