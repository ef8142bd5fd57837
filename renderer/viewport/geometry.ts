import type { Track } from '../../electron/engine/api/types';
import type { Rgb } from '../support/colours';
import type { Lines } from './drawing';
import type { Vector } from './view';

const LEAST_STEP_M = 0.15;

export function packed(points: readonly Vector[], origin: Vector): Float32Array {
  return Float32Array.from(points.flatMap(([x, y, z]) => [x - origin[0], y - origin[1], z - origin[2]]));
}

export function trackLines({ times, x, y, z }: Track, origin: Vector, colour: Rgb): Lines {
  // Navigation comes many times a second, and most of its steps are far too short to see.
  const ends: Vector[] = [];
  let last: Vector = [x[0], y[0], z[0]];
  for (let at = 1; at < times.length; at++) {
    if (Math.hypot(x[at] - last[0], y[at] - last[1], z[at] - last[2]) < LEAST_STEP_M && at < times.length - 1) continue;
    ends.push(last, (last = [x[at], y[at], z[at]]));
  }
  return { kind: 'lines', positions: packed(ends, origin), colour, sizePx: 1.5, opacity: 1 };
}

/** Of a sample of the positions; empty if there are none. */
export function quantileOf(positions: Float32Array, axis: number, share: number): number[] {
  const stride = 3 * Math.ceil(positions.length / 30_000);
  const values = Float32Array.from(
    { length: positions.length / stride || 0 },
    (_, at) => positions[at * stride + axis],
  ).sort();
  return values.length > 0 ? [values[Math.round(share * (values.length - 1))]] : [];
}
