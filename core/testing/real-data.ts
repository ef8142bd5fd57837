import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const FOLDER = resolve(process.env.LEADLINE_DATA ?? '../shared/data');

export const hasRealData = existsSync(FOLDER);
export const NO_REAL_DATA = 'The real recordings are not here; set LEADLINE_DATA to their folder.';

export function realData(...parts) {
  return join(FOLDER, ...parts);
}

/** For a Vitest test's context. */
export function needRealData({ skip }) {
  skip(!hasRealData, NO_REAL_DATA);
}
