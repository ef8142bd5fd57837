import { resolve } from 'node:path';
import type { Command } from 'commander';
import { readJson } from '../../core/formats/text/json';
import { checkOverrides, type Overrides, resolveSettings } from '../../core/settings/overrides';
import { InputError, messageOf } from '../../core/support/errors';
import { openFile } from '../engine/host/files';
import { type ProcessRequest, processRecordings } from '../engine/operations/process';
import type { Report } from '../engine/pipeline/report';
import type { Start } from '../engine/project/project-file';
import type { Assignment } from './arguments';
import type { Outcome } from './outcome';
import { describeResult } from './printing';

export interface ProcessFlags {
  out: string;
  vehicle?: Assignment[];
  start?: Start;
  fixes?: string;
  overhead?: string;
  mask?: string;
  settings?: string;
  set?: Assignment[];
  workers?: number;
}

export async function runProcess(
  recordings: string[],
  flags: ProcessFlags,
  command: Command,
  report: Report,
): Promise<Outcome> {
  const named = flags.vehicle ?? [];
  const vehicles: ProcessRequest['vehicles'] = [
    ...(recordings.length > 0 ? [{ sources: recordings }] : []),
    ...[...new Set(named.map(([name]) => name))].map((name) => ({
      name,
      sources: named.filter(([other]) => other === name).map(([, path]) => path),
    })),
  ];
  if (vehicles.length === 0) command.error('error: give a recording, or --vehicle NAME=RECORDING');
  let typed: Overrides = {};
  try {
    typed = checkOverrides(Object.fromEntries(flags.set ?? []));
  } catch (error) {
    command.error(`error: ${messageOf(error)}`);
  }
  const settings = { ...(flags.settings ? await readSettingsFile(flags.settings) : {}), ...typed };
  const model = settings['inference.model'];
  if (typeof model === 'string' && model !== 'auto') settings['inference.model'] = resolve(model);

  const { project, results } = await processRecordings(
    { ...flags, folder: flags.out, vehicles, settings },
    { report, workers: flags.workers },
  );
  const apart = results.length > 1 ? ['Each vehicle is solved in its own frame; they are not merged.'] : [];
  return {
    json: { project: project.folder, vehicles: results, settings: resolveSettings(project.settings) },
    lines: [
      `${project.name}: saved in ${project.folder}`,
      ...results.flatMap((result) => ['', ...describeResult(result)]),
    ],
    warnings: [...results.flatMap(({ warnings, maps }) => [...warnings, ...(maps?.warnings ?? [])]), ...apart],
  };
}

async function readSettingsFile(path: string): Promise<Overrides> {
  const json = await readJson(await openFile(path));
  try {
    return checkOverrides(json as object);
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}`);
  }
}
