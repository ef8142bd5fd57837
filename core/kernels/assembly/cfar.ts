import { scaled } from './integers';

const SMALLEST_OF = 0;
const GREATEST_OF = 1;
const GAIN_BITS = 10;

/**
 * CFAR down the columns of an image, eight beams at a time, with running sums over the two training windows.
 * `sums` is 4 × (beams + 8) bytes of scratch. Each buffer must have eight spare bytes at its end.
 */
export function cfar(
  pixels: usize,
  mask: usize,
  sums: usize,
  beams: i32,
  rows: i32,
  training: i32,
  guard: i32,
  variant: i32,
  gain: i32,
  minIntensity: i32,
): void {
  const reach = training + guard;
  const nearSums = sums;
  const farSums = sums + 2 * (beams + 8);
  memory.fill(sums, 0, 4 * (beams + 8));
  memory.fill(mask, 0, beams * rows);
  if (rows <= reach) return;
  for (let cell = 0; cell < training; cell++) {
    for (let beam = 0; beam < beams; beam += 8) {
      accumulate(nearSums + 2 * beam, v128.load8x8_u(pixels + cell * beams + beam));
      const far = reach + guard + 1 + cell;
      if (far < rows) accumulate(farSums + 2 * beam, v128.load8x8_u(pixels + far * beams + beam));
    }
  }

  const gains = i16x8.splat(<i16>gain);
  const floor = i16x8.splat(<i16>minIntensity);
  for (let row = reach; row < rows; row++) {
    const hasFarWindow = row + reach < rows;
    for (let beam = 0; beam < beams; beam += 8) {
      const at = pixels + row * beams + beam;
      const near = v128.load(nearSums + 2 * beam);
      const far = hasFarWindow ? v128.load(farSums + 2 * beam) : near;
      let noise = i16x8.add(near, far);
      if (variant === SMALLEST_OF) noise = i16x8.min_u(near, far);
      else if (variant === GREATEST_OF) noise = i16x8.max_u(near, far);
      const threshold = scaled(noise, gains, GAIN_BITS);
      const hits = i16x8.shr_u(i16x8.gt_u(v128.load8x8_u(at), i16x8.max_u(threshold, floor)), 15);
      v128.store64_lane(mask + row * beams + beam, i8x16.narrow_i16x8_u(hits, hits), 0);

      accumulate(
        nearSums + 2 * beam,
        i16x8.sub(v128.load8x8_u(at - guard * beams), v128.load8x8_u(at - reach * beams)),
      );
      if (row + reach + 1 < rows) {
        const change = i16x8.sub(v128.load8x8_u(at + (reach + 1) * beams), v128.load8x8_u(at + (guard + 1) * beams));
        accumulate(farSums + 2 * beam, change);
      }
    }
  }
}

function accumulate(at: usize, change: v128): void {
  v128.store(at, i16x8.add(v128.load(at), change));
}
