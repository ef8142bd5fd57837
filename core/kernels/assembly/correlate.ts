/**
 * Sums windows of a grid of bytes, one window per point, into 16-bit scores: every translation of one rotated scan at
 * once. `corners` holds each window's first cell. `columns` is a multiple of sixteen.
 */
export function correlate(
  grid: usize,
  gridColumns: i32,
  corners: usize,
  count: i32,
  scores: usize,
  columns: i32,
  rows: i32,
): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column += 16) {
      const origin = grid + row * gridColumns + column;
      let low = i16x8.splat(0);
      let high = low;
      for (let point = 0; point < count; point++) {
        const cells = v128.load(origin + load<i32>(corners + 4 * point));
        low = i16x8.add_sat_u(low, i16x8.extend_low_i8x16_u(cells));
        high = i16x8.add_sat_u(high, i16x8.extend_high_i8x16_u(cells));
      }
      v128.store(scores + 2 * (row * columns + column), low);
      v128.store(scores + 2 * (row * columns + column), high, 16);
    }
  }
}
