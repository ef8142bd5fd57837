import { openFrames } from '../../../core/formats/frame-reader';
import type { SonarStream } from '../../../core/formats/recording';
import { type ContactContext, type Contacts, extractContacts } from '../../../core/sonar/contacts';
import { InputError } from '../../../core/support/errors';

import type { Progress } from '../../../core/support/progress';
import { counted } from '../../../core/support/wording';
import { importHost } from '../host/import-host';
import { shareOut } from '../workers/share-out';
import { TaskWorker } from '../workers/task-worker';

export interface FrameRun {
  sonar: SonarStream;
  context: ContactContext;
  first: number;
  end: number;
}

export interface DetectedRun {
  contacts: Contacts[];
  failures: string[];
}

/** Every frame's contacts. Each frame stands alone, so how they are shared out cannot change the result. */
export async function detectContacts(
  sonar: SonarStream,
  context: ContactContext,
  workers: number | undefined,
  progress: Progress,
): Promise<{ contacts: Contacts[]; warnings: string[] }> {
  const frames = sonar.times.length;
  const results = await shareOut(frames, workers, progress, {
    here: (share, own) => detectRun({ sonar, context, ...share }, own),
    elsewhere: (share, report) => TaskWorker.once('detect', { sonar, context, ...share }, report),
  });
  const failures = results.flatMap((result) => result.failures);
  if (failures.length === frames) throw new InputError(`No frame of ${sonar.name} could be read. ${failures[0]}`);
  return {
    contacts: results.flatMap(({ contacts }) => contacts),
    warnings:
      failures.length > 0
        ? [`${failures.length} of ${counted(frames, 'frame')} could not be read. The first: ${failures[0]}`]
        : [],
  };
}

export async function detectRun({ sonar, context, first, end }: FrameRun, progress: Progress): Promise<DetectedRun> {
  const read = openFrames(sonar, importHost);
  const result: DetectedRun = { contacts: [], failures: [] };
  for (let frame = first; frame < end; frame++) {
    try {
      result.contacts.push(extractContacts(await read(frame), sonar.times[frame], context));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      result.contacts.push({ points: new Float32Array(), outline: new Float32Array() });
      result.failures.push(error.message);
    }
    progress((frame + 1 - first) / (end - first));
  }
  return result;
}
