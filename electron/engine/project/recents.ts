import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../host/files';
import { isProject, type Project } from './project-file';

const recentsSchema = z.array(z.object({ name: z.string(), folder: z.string(), openedS: z.number() }));
const MAX_RECENTS = 8;

export type RecentProject = z.infer<typeof recentsSchema>[number];

/** Where the app keeps its projects, its samples and the list of recent projects. */
export function homeFolder(): string {
  return resolve(process.env.LEADLINE_HOME ?? join(homedir(), 'Leadline'));
}

function recentsPath(): string {
  return join(homeFolder(), 'recent.json');
}

async function storedRecents(): Promise<RecentProject[]> {
  try {
    return recentsSchema.parse(JSON.parse(await readFile(recentsPath(), 'utf8')));
  } catch {
    return [];
  }
}

/** Those that can be opened now; one on a disk that is not plugged in comes back with it. */
export async function recentProjects(): Promise<RecentProject[]> {
  const recents = await storedRecents();
  const present = await Promise.all(recents.map(({ folder }) => isProject(folder)));
  return recents.filter((_, at) => present[at]);
}

export async function rememberProject({ name, folder }: Project): Promise<void> {
  const others = (await storedRecents()).filter((recent) => recent.folder !== folder);
  const recents = [{ name, folder, openedS: Date.now() / 1000 }, ...others].slice(0, MAX_RECENTS);
  // The list is a convenience, and must not stop a project from opening.
  await writeAtomically(recentsPath(), JSON.stringify(recents, null, 2)).catch(() => undefined);
}
