import type { SonarStream } from '../../../core/formats/recording';
import { type ContactContext, type Contacts, extractContacts } from '../../../core/sonar/contacts';
import { range } from '../../../core/support/numbers';
import type { Progress } from '../../../core/support/progress';
import { shareOut } from '../workers/share-out';
import { TaskWorker } from '../workers/task-worker';
import { failureWarnings, fromEachFrame } from './frame-runs';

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
  return { contacts: results.flatMap(({ contacts }) => contacts), warnings: failureWarnings(sonar, failures, frames) };
}

export async function detectRun({ sonar, context, first, end }: FrameRun, progress: Progress): Promise<DetectedRun> {
  const { made, failures } = await fromEachFrame<Contacts>(
    sonar,
    range(end - first).map((at) => first + at),
    {
      make: (data, frame) => extractContacts(data, sonar.times[frame], context),
      blank: { points: new Float32Array(), outline: new Float32Array() },
    },
    progress,
  );
  return { contacts: made, failures };
}
