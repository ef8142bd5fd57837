import { at, put } from './integers';

/**
 * Factors a block matrix in place, column by column from the left, as BlockPattern lays it out. `work` has room for an
 * integer for each scalar row and three for each block. Gives 0 if the matrix is not positive definite.
 */
export function cholesky(
  values: usize,
  count: i32,
  starts: usize,
  panelStarts: usize,
  rowStarts: usize,
  rows: usize,
  blockOf: usize,
  work: usize,
  damping: f64,
): i32 {
  // Each finished column waits in a list for the next column that it updates.
  const firstWaiting = work;
  const nextWaiting = work + 4 * count;
  const nextRow = work + 8 * count;
  const addressOfRow = work + 12 * count;
  memory.fill(firstWaiting, 0xff, 4 * count);
  for (let column = 0; column < count; column++) {
    const size = at(starts, column + 1) - at(starts, column);
    const panel = values + 8 * at(panelStarts, column);
    const first = at(rowStarts, column);
    const height = at(rowStarts, column + 1) - first;
    for (let row = 0; row < height; row++) put(addressOfRow, at(rows, first + row), i32(panel) + 8 * row * size);
    for (let index = 0; index < size; index++) {
      const diagonal = panel + 8 * index * (size + 1);
      store<f64>(diagonal, load<f64>(diagonal) + damping * (load<f64>(diagonal) + 1e-6));
    }
    for (let source = at(firstWaiting, column); ;) {
      const isOwn = source < 0;
      const waiter = isOwn ? column : source;
      const row = isOwn ? first : at(nextRow, source);
      const end = at(rowStarts, waiter + 1);
      const following = isOwn ? -1 : at(nextWaiting, source);
      if (isOwn) {
        if (!finish(panel, size, height)) return 0;
      } else {
        const width = at(starts, source + 1) - at(starts, source);
        const top = values + 8 * (at(panelStarts, source) + (row - at(rowStarts, source)) * width);
        if (width === 6 && size === 6) subtractSix(top, rows + 4 * row, end - row, addressOfRow);
        else if (width === 3 && size === 3) subtractThree(top, rows + 4 * row, end - row, addressOfRow);
        else subtract(top, rows + 4 * row, end - row, addressOfRow, width, size);
      }
      if (row + size < end) {
        const target = at(blockOf, at(rows, row + size));
        put(nextRow, waiter, row + size);
        put(nextWaiting, waiter, at(firstWaiting, target));
        put(firstWaiting, target, waiter);
      }
      if (isOwn) break;
      source = following;
    }
  }
  return 1;
}

function subtract(top: usize, rows: usize, height: i32, addressOfRow: usize, width: i32, size: i32): void {
  for (let row = 0; row < height; row++) {
    const target = usize(at(addressOfRow, at(rows, row)));
    for (let index = 0; index < size; index++) {
      let product = 0.0;
      for (let inner = 0; inner < width; inner++)
        product += load<f64>(top + 8 * (row * width + inner)) * load<f64>(top + 8 * (index * width + inner));
      store<f64>(target + 8 * index, load<f64>(target + 8 * index) - product);
    }
  }
}

/** One number from each of two rows that lie `stride` bytes apart. */
function across(address: usize, stride: usize): v128 {
  return f64x2(load<f64>(address), load<f64>(address + stride));
}

function subtractThree(top: usize, rows: usize, height: i32, addressOfRow: usize): void {
  // prettier-ignore
  const a = across(top, 24), b = across(top + 8, 24), c = across(top + 16, 24),
    g = load<f64>(top, 48), h = load<f64>(top, 56), i = load<f64>(top, 64);
  for (let row = 0, own = top; row < height; row++, own += 24) {
    const target = usize(load<i32>(addressOfRow + 4 * load<i32>(rows + 4 * row)));
    // prettier-ignore
    const x = load<f64>(own), y = load<f64>(own, 8), z = load<f64>(own, 16);
    const pair = f64x2.add(
      f64x2.add(f64x2.mul(f64x2.splat(x), a), f64x2.mul(f64x2.splat(y), b)),
      f64x2.mul(f64x2.splat(z), c),
    );
    v128.store(target, f64x2.sub(v128.load(target), pair));
    store<f64>(target, load<f64>(target, 16) - (x * g + y * h + z * i), 16);
  }
}

const TRANSPOSED = memory.data(288, 16);

function subtractSix(top: usize, rows: usize, height: i32, addressOfRow: usize): void {
  for (let cell = 0; cell < 36; cell++)
    store<f64>(TRANSPOSED + 8 * cell, load<f64>(top + 48 * (cell % 6) + 8 * (cell / 6)));
  for (let row = 0, own = top; row < height; row++, own += 48) {
    const target = usize(load<i32>(addressOfRow + 4 * load<i32>(rows + 4 * row)));
    // prettier-ignore
    const a = v128.load64_splat(own), b = v128.load64_splat(own, 8), c = v128.load64_splat(own, 16),
      d = v128.load64_splat(own, 24), e = v128.load64_splat(own, 32), f = v128.load64_splat(own, 40);
    v128.store(target, f64x2.sub(v128.load(target), inline.always(combined(TRANSPOSED, a, b, c, d, e, f))));
    v128.store(
      target,
      f64x2.sub(v128.load(target, 16), inline.always(combined(TRANSPOSED + 16, a, b, c, d, e, f))),
      16,
    );
    v128.store(
      target,
      f64x2.sub(v128.load(target, 32), inline.always(combined(TRANSPOSED + 32, a, b, c, d, e, f))),
      32,
    );
  }
}

/** Two columns of a row times a 6 × 6 block. */
function combined(pair: usize, a: v128, b: v128, c: v128, d: v128, e: v128, f: v128): v128 {
  return f64x2.add(
    f64x2.add(
      f64x2.add(f64x2.mul(a, v128.load(pair)), f64x2.mul(b, v128.load(pair, 48))),
      f64x2.mul(c, v128.load(pair, 96)),
    ),
    f64x2.add(
      f64x2.add(f64x2.mul(d, v128.load(pair, 144)), f64x2.mul(e, v128.load(pair, 192))),
      f64x2.mul(f, v128.load(pair, 240)),
    ),
  );
}

function finish(panel: usize, size: i32, height: i32): bool {
  for (let index = 0; index < size; index++) {
    const pivotRow = panel + 8 * index * size;
    for (let row = index, own = pivotRow; row < height; row++, own += 8 * size) {
      let rest = load<f64>(own + 8 * index);
      for (let inner = 0; inner < index; inner++) rest -= load<f64>(own + 8 * inner) * load<f64>(pivotRow + 8 * inner);
      if (row === index && !(rest > 0)) return false;
      store<f64>(own + 8 * index, row === index ? Math.sqrt(rest) : rest / load<f64>(pivotRow + 8 * index));
    }
  }
  return true;
}
