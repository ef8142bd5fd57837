import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A hash of the given files and of all below the given folders, without tests and generated code.
 * @param {string[]} paths
 * @returns {string}
 */
export function hashSources(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesAt).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesAt(path) {
  if (/\.test\.ts$|compiled\.ts$|testing$/.test(path)) return [];
  return /\.\w+$/.test(path)
    ? [path]
    : readdirSync(path)
        .filter((name) => !name.startsWith('.'))
        .flatMap((name) => filesAt(join(path, name)));
}
