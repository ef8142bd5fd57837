import { startsWith } from '../../../core/formats/byte-source';
import { InputError } from '../../../core/support/errors';
import { writeAtomically } from '../host/files';
import type { Project } from '../project/project-file';
import { refuseProjectInput } from '../project/inputs';

/** Writes a picture that the page drew, since the page itself cannot write files. */
export async function saveScreenshot(project: Project, to: string, bytes: Uint8Array): Promise<void> {
  if (!/\.png$/i.test(to) || !startsWith(bytes, '\x89PNG'))
    throw new InputError(`Cannot write ${to}: a view is saved as a PNG.`);
  refuseProjectInput(project, to);
  await writeAtomically(to, bytes);
}
