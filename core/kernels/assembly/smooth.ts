import { scaled } from './integers';

/** 2¹⁶ / 9 rounded up, which divides any sum of nine bytes exactly. */
const NINTH = 7282;

/**
 * The 3 × 3 mean of a strip of columns, rounded down, with its outer columns repeated and its outer rows zero.
 * `sums` is 2 × (width + 10) bytes of scratch. Each buffer must have eight spare bytes at its end.
 */
export function smooth(strip: usize, stride: i32, width: i32, rows: i32, sums: usize, means: usize): void {
  const ninth = i16x8.splat(<i16>NINTH);
  memory.fill(means, 0, width);
  for (let row = 1; row < rows - 1; row++) {
    for (let column = 0; column < width; column += 8) {
      const at = strip + row * stride + column;
      const outer = i16x8.add(v128.load8x8_u(at - stride), v128.load8x8_u(at + stride));
      v128.store(sums + 2 * column, i16x8.add(outer, v128.load8x8_u(at)), 2);
    }
    store<u16>(sums, load<u16>(sums, 2));
    store<u16>(sums + 2 * width, load<u16>(sums + 2 * width), 2);
    for (let column = 0; column < width; column += 8) {
      const at = sums + 2 * column;
      const total = i16x8.add(i16x8.add(v128.load(at), v128.load(at, 2)), v128.load(at, 4));
      const mean = scaled(total, ninth, 16);
      v128.store64_lane(means + row * width + column, i8x16.narrow_i16x8_u(mean, mean), 0);
    }
  }
  memory.fill(means + (rows - 1) * width, 0, width);
}
