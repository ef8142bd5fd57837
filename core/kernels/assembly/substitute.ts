import { at } from './integers';

/** Replaces b with the x of L Lᵀ x = b, for a factor that `cholesky` has made. */
export function substitute(
  values: usize,
  count: i32,
  starts: usize,
  panelStarts: usize,
  rowStarts: usize,
  rows: usize,
  vector: usize,
): void {
  for (let pass = 0; pass < 2 * count; pass++) {
    const column = pass < count ? pass : 2 * count - 1 - pass;
    const size = at(starts, column + 1) - at(starts, column);
    const panel = values + 8 * at(panelStarts, column);
    const ownRows = rows + 4 * at(rowStarts, column);
    const height = at(rowStarts, column + 1) - at(rowStarts, column);
    if (pass < count) forward(panel, size, ownRows, height, vector);
    else backward(panel, size, ownRows, height, vector);
  }
}

function forward(panel: usize, size: i32, rows: usize, height: i32, vector: usize): void {
  const own = vector + 8 * at(rows, 0);
  for (let row = 0, line = panel; row < height; row++, line += 8 * size) {
    const target = vector + 8 * load<i32>(rows + 4 * row);
    let rest = load<f64>(target);
    for (let inner = 0, end = 8 * min(row, size); inner < end; inner += 8)
      rest -= load<f64>(line + inner) * load<f64>(own + inner);
    store<f64>(target, row < size ? rest / load<f64>(line + 8 * row) : rest);
  }
}

function backward(panel: usize, size: i32, rows: usize, height: i32, vector: usize): void {
  const own = vector + 8 * at(rows, 0);
  for (let row = height - 1; row >= 0; row--) {
    const line = panel + 8 * row * size;
    const source = vector + 8 * load<i32>(rows + 4 * row);
    if (row < size) store<f64>(source, load<f64>(source) / load<f64>(line + 8 * row));
    const solved = load<f64>(source);
    for (let inner = 0, end = 8 * min(row, size); inner < end; inner += 8)
      store<f64>(own + inner, load<f64>(own + inner) - load<f64>(line + inner) * solved);
  }
}
