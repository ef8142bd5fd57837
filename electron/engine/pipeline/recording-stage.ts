import { importRecording } from '../../../core/formats/importers';
import type { Recording } from '../../../core/formats/recording';
import { stampOf } from '../host/files';
import { importHost } from '../host/import-host';
import { hashOf, type StageCache } from '../project/stage-cache';
import { stageProgress, type Report } from './report';

interface Stamped {
  recording: Recording;
  /** The size and time of each of its files when it was read. */
  stamps: (string | undefined)[];
}

function stampsOf({ files }: Recording): Promise<(string | undefined)[]> {
  return Promise.all(files.map(stampOf));
}

/** The recording's index, read again if any of its files has changed. A missing file leaves the cached one in use. */
export async function loadRecording(
  sources: readonly string[],
  cache: StageCache,
  report: Report,
): Promise<{ recording: Recording; key: string }> {
  const entry = cache.keyFor('recording', sources);
  const cached = (await cache.read(entry)) as Stamped | undefined;
  if (cached) {
    const { recording, stamps } = cached;
    const now = await stampsOf(recording);
    if (now.every((stamp, at) => stamp === undefined || stamp === stamps[at])) {
      const lost = recording.files.find((_, at) => now[at] === undefined && stamps[at] !== undefined);
      if (lost) recording.warnings.push(`${lost} is no longer there. What was read from it earlier is being used.`);
      return { recording, key: hashOf([entry, stamps]) };
    }
  }
  const recording = await importRecording(sources, importHost, stageProgress(report, 'Reading the recording'));
  const stamps = await stampsOf(recording);
  await cache.write<Stamped>(entry, { recording, stamps });
  return { recording, key: hashOf([entry, stamps]) };
}
