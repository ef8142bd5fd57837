import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../../core/support/errors';
import { exists, fileError, listFolder, writeAtomically } from '../host/files';

/** The true surfaces and track of a simulated mission, in its folder. */
export const TRUTH_FILES = { mesh: 'scene.obj', reference: 'reference.tum' };
/** Written first, so that a folder of ours, even a half-written one, can be told from the user's own. */
const MARKER = 'simulation.json';

export async function claimFolder(folder: string, description: object): Promise<void> {
  if ((await listFolder(folder))?.length && !(await exists(join(folder, MARKER))))
    throw new InputError(`${folder} already holds other files. Give the simulation a folder of its own.`);
  await writeAtomically(join(folder, MARKER), `${JSON.stringify(description)}\n`);
}

/** Not atomically, since there are thousands and the manifest is written after them. */
export async function writeFrame(path: string, bytes: Uint8Array): Promise<void> {
  await writeFile(path, bytes).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}
