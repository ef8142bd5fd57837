import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** The recordings that write_fixtures.py made. */
export const fixturePath = (name) => resolve('core/testing/fixtures', name);
export const fixture = (name) => readFileSync(fixturePath(name));

/** Where a frame's brightest pixel, or its first point, lies: metres away and degrees to port. */
export function targetIn(frame) {
  if (frame.kind === 'scan')
    return [Math.hypot(...frame.points), (180 / Math.PI) * Math.atan2(frame.points[1], frame.points[0])];
  const at = frame.pixels.indexOf(frame.pixels.reduce((a, b) => Math.max(a, b)));
  const beams = frame.bearings.length;
  return [frame.minRangeM + (Math.floor(at / beams) + 0.5) * frame.rowM, (180 / Math.PI) * frame.bearings[at % beams]];
}
