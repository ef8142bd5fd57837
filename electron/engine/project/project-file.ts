import { join, relative, resolve } from 'node:path';
import { z } from 'zod';
import { checked, readJson } from '../../../core/formats/text/json';
import type { Correction } from '../../../core/mapping/labels';
import { overridesSchema } from '../../../core/settings/overrides';
import { OBJECT_CLASSES } from '../../../core/sonar/object-classes';
import { InputError } from '../../../core/support/errors';
import { exists, listFolder, openFile, writeAtomically } from '../host/files';

export const PROJECT_FILE = 'project.json';
const FORMAT = 'leadline-project';
const FORMAT_VERSION = 1;

const start = z.object({ eastM: z.number(), northM: z.number(), headingDeg: z.number() });

export const correctionsSchema = z.array(
  z.object({ timeS: z.number(), forwardM: z.number(), portM: z.number(), label: z.enum(OBJECT_CLASSES) }),
);

/** A mesh of the true surfaces, and the true track in the same frame. */
export const truthSchema = z.object({ mesh: z.string().min(1), reference: z.string().optional() });

// Loose objects, so that saving never drops a field that this release does not know.
const storedProject = z.looseObject({
  name: z.string(),
  settings: overridesSchema,
  vehicles: z
    .array(
      z.looseObject({
        name: z.string(),
        sources: z.array(z.object({ path: z.string(), relativePath: z.string() })).min(1),
        start: start.optional(),
        corrections: correctionsSchema.optional(),
        truth: truthSchema.optional(),
      }),
    )
    .min(1),
});

export type Start = z.infer<typeof start>;

export type Truth = z.infer<typeof truthSchema>;

export interface Vehicle {
  name: string;
  /** Absolute paths of the parts of its recording. */
  sources: string[];
  start?: Start;
  corrections?: Correction[];
  truth?: Truth;
}

/** What cannot be recomputed. Everything else in the folder is cache. */
export interface Project {
  folder: string;
  name: string;
  settings: z.infer<typeof overridesSchema>;
  vehicles: Vehicle[];
}

export function isProject(folder: string): Promise<boolean> {
  return exists(join(folder, PROJECT_FILE));
}

export async function readProject(given: string): Promise<Project> {
  const folder = resolve(given);
  const path = join(folder, PROJECT_FILE);
  if (!(await exists(path))) {
    const found = (await listFolder(folder))
      ? `has no ${PROJECT_FILE}`
      : (await exists(folder))
        ? 'is a file, not a folder'
        : 'does not exist';
    throw new InputError(
      `${given} is not a Leadline project: it ${found}. "leadline process" makes one from a recording.`,
    );
  }
  const identity = z.looseObject({ format: z.literal(FORMAT), version: z.number().int().positive() });
  const json = checked(identity, await readJson(await openFile(path)), path);
  if (json.version > FORMAT_VERSION) {
    throw new InputError(
      `${path} was saved by a newer Leadline (project version ${json.version}). Update Leadline to open it.`,
    );
  }
  const stored = checked(storedProject, json, path);
  // The relative path finds a recording that was moved together with its project.
  const locate = async (source: { path: string; relativePath: string }): Promise<string> => {
    const moved = resolve(folder, source.relativePath);
    return !(await exists(source.path)) && (await exists(moved)) ? moved : source.path;
  };
  const vehicles = stored.vehicles.map(async (vehicle) => ({
    ...vehicle,
    sources: await Promise.all(vehicle.sources.map(locate)),
  }));
  return { ...stored, folder, vehicles: await Promise.all(vehicles) };
}

export async function saveProject({ folder, ...project }: Project): Promise<void> {
  const vehicles = project.vehicles.map((vehicle) => ({
    ...vehicle,
    sources: vehicle.sources.map((path) => ({ path, relativePath: relative(folder, path).replaceAll('\\', '/') })),
  }));
  const stored = { format: FORMAT, version: FORMAT_VERSION, ...project, vehicles };
  await writeAtomically(join(folder, PROJECT_FILE), `${JSON.stringify(stored, null, 2)}\n`);
}

/** The first vehicle, unless one is named. */
export function vehicleOf({ vehicles, folder }: Project, name: string | undefined): Vehicle {
  const vehicle = name === undefined ? vehicles[0] : vehicles.find((candidate) => candidate.name === name);
  if (vehicle) return vehicle;
  throw new InputError(
    `${folder} has no vehicle called ${name ?? ''}. It has ${vehicles.map((known) => known.name).join(', ')}.`,
  );
}
