import { join, resolve } from 'node:path';
import { InputError } from '../../../core/support/errors';
import { sidecarsOf } from '../pictures/sidecars';
import { type Project, PROJECT_FILE } from './project-file';

export function refuseProjectInput({ folder, overhead, report, vehicles }: Project, path: string): void {
  const inputs = [
    { path: join(folder, PROJECT_FILE) },
    overhead?.picture,
    report?.logo,
    ...vehicles.map(({ fixes }) => fixes),
  ];
  const beside = overhead ? sidecarsOf(overhead.picture.path) : [];
  if (
    inputs.some((file) => file?.path === resolve(path)) ||
    beside.some((other) => other.toLowerCase() === resolve(path).toLowerCase())
  )
    throw new InputError(`${path} is one of the project's inputs, which are never written to.`);
}
