import { rm } from 'node:fs/promises';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { cacheOf } from '../pipeline/own-stages';
import { loadRecording } from '../pipeline/recording-stage';
import { stagesOf, type RunOptions } from '../pipeline/vehicle-pipeline';
import { isProject, type Project, PROJECT_FILE, readProject, saveProject } from '../project/project-file';
import { homeFolder } from '../project/recents';
import { hashOf } from '../project/stage-cache';
import { vehiclesIn } from './fleet-folder';
import { DEFAULT_VEHICLE } from './process';

/** The project at a path, or the one in the home folder for a recording: the same one each time it is opened. */
export async function projectFor(paths: readonly string[], options: RunOptions): Promise<Project> {
  const sources = [...new Set(paths.map(wholeOf))].sort();
  if (sources.length === 1 && (await isProject(sources[0]))) return readProject(sources[0]);
  const folder = join(homeFolder(), 'Projects', `${parse(sources[0]).name}-${hashOf(sources).slice(0, 6)}`);
  if (await isProject(folder)) return readProject(folder);

  const fleet = sources.length === 1 ? await vehiclesIn(sources[0]) : [];
  const vehicles = fleet.length > 0 ? fleet : [{ name: DEFAULT_VEHICLE, sources }];
  const project: Project = { folder, name: '', settings: {}, vehicles };
  try {
    const { recording } = await loadRecording(vehicles[0].sources, cacheOf(project, vehicles[0]), options.report);
    // With a sonar, whatever else is wrong may be put right in the import set-up.
    if (recording.sonars.length === 0) await (await stagesOf(project, vehicles[0], options)).setup.value();
    project.name = recording.name;
  } catch (error) {
    await rm(join(folder, 'cache'), { recursive: true, force: true });
    throw error;
  }
  await saveProject(project);
  return project;
}

/** A folder's own description stands for the folder. */
function wholeOf(path: string): string {
  return resolve(
    [PROJECT_FILE, 'mission.json', 'metadata.yaml'].includes(basename(path).toLowerCase()) ? dirname(path) : path,
  );
}
