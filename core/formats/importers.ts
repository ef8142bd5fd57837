import { joinSeries, timeOrder } from '../navigation/series';
import { type NavigationLog, SERIES_NAMES } from '../navigation/log';
import { InputError } from '../support/errors';
import { ignoreProgress, type Progress, progressBetween } from '../support/progress';
import { describeFile, describeFolder } from './describe';
import type { ImportHost } from './import-host';
import { missionImporter } from './mission/importer';
import type { Importer, Recording, SonarStream } from './recording';
import { rosbagImporter } from './rosbag/importer';

const IMPORTERS: readonly Importer[] = [missionImporter, rosbagImporter];
const NEEDED = 'Leadline opens a mission folder (one that holds a mission.json) or a ROS 1 bag.';

/** Indexes one vehicle's recording, which may be in several parts. Formats are told apart by content. */
export async function importRecording(
  paths: readonly string[],
  host: ImportHost,
  progress: Progress = ignoreProgress,
): Promise<Recording> {
  const parts: Recording[] = [];
  for (const [at, path] of paths.entries()) {
    const importer = await importerFor(path, host);
    parts.push(await importer.index(path, host, progressBetween(progress, at / paths.length, (at + 1) / paths.length)));
  }
  return parts.length === 1 ? parts[0] : joinParts(parts);
}

async function importerFor(path: string, host: ImportHost): Promise<Importer> {
  const names = await host.list(path);
  const head = names ? undefined : await (await host.open(path)).read(0, 4096);
  for (const importer of IMPORTERS) if (await importer.recognises(path, head, host)) return importer;
  throw new InputError(`${path} is ${head ? describeFile(head) : describeFolder(names ?? [])}. ${NEEDED}`);
}

function joinParts(unordered: readonly Recording[]): Recording {
  const startOf = ({ streams }: Recording): number => Math.min(...streams.map(({ startS }) => startS));
  const parts = unordered.toSorted((a, b) => startOf(a) - startOf(b));
  const stranger = parts.find(({ format }) => format !== parts[0].format);
  if (stranger) {
    throw new InputError(
      `${parts[0].name} is a ${parts[0].format} and ${stranger.name} is a ${stranger.format}. ` +
        "The parts of one vehicle's recording must be in one format.",
    );
  }
  const navigation: NavigationLog = { ...parts[0].navigation };
  for (const name of SERIES_NAMES) navigation[name] = joinSeries(parts.map((part) => part.navigation[name]));
  const sonars = parts.flatMap((part) => part.sonars);
  const names = [...new Set(sonars.map(({ name }) => name))];
  return {
    ...parts[0],
    navigation,
    sonars: names.map((name) => joinSonar(sonars.filter((sonar) => sonar.name === name))),
    files: parts.flatMap(({ files }) => files),
    streams: parts.flatMap(({ streams }) => streams),
    skipped: [...new Set(parts.flatMap(({ skipped }) => skipped))],
    warnings: parts.flatMap(({ warnings }) => warnings),
  };
}

function joinSonar(pieces: readonly SonarStream[]): SonarStream {
  const times = pieces.flatMap((piece) => [...piece.times]);
  const frames = pieces.flatMap((piece, part) => piece.frames.map(({ index }) => ({ part, index })));
  const order = timeOrder(times);
  return {
    ...pieces[0],
    maxRangeM: Math.max(...pieces.map(({ maxRangeM }) => maxRangeM)),
    times: Float64Array.from(order, (at) => times[at]),
    frames: order.map((at) => frames[at]),
    parts: pieces.flatMap(({ parts }) => parts),
  };
}
