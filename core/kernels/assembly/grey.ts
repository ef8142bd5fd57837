import { scaled } from './integers';

/** 2¹⁶ / 3 rounded up, which divides any sum of three bytes exactly. */
const THIRD = 21846;

/** The mean of each three bytes, rounded down. Both buffers must have room for a whole number of eight pixels. */
export function grey(colours: usize, count: i32, greys: usize): void {
  const third = i16x8.splat(<i16>THIRD);
  for (let pixel = 0; pixel < count; pixel += 8) {
    const first = v128.load(colours + 3 * pixel);
    const last = v128.load64_zero(colours + 3 * pixel, 16);
    // Lane 31 is zero, and widens each byte.
    const red = i8x16.shuffle(first, last, 0, 31, 3, 31, 6, 31, 9, 31, 12, 31, 15, 31, 18, 31, 21, 31);
    const green = i8x16.shuffle(first, last, 1, 31, 4, 31, 7, 31, 10, 31, 13, 31, 16, 31, 19, 31, 22, 31);
    const blue = i8x16.shuffle(first, last, 2, 31, 5, 31, 8, 31, 11, 31, 14, 31, 17, 31, 20, 31, 23, 31);
    const total = i16x8.add(i16x8.add(red, green), blue);
    const mean = scaled(total, third, 16);
    v128.store64_lane(greys + pixel, i8x16.narrow_i16x8_u(mean, mean), 0);
  }
}
