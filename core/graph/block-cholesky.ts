import type { BlockPattern } from './block-pattern';

/** A left-looking sparse Cholesky factor L, with blocks of any size. */
export class BlockCholesky {
  readonly values: Float64Array;

  constructor(readonly pattern: BlockPattern) {
    this.values = new Float64Array(pattern.valueCount);
  }

  /** Factors the lower triangle `matrix` with its diagonal grown by `damping`. False if it is not positive definite. */
  factor(matrix: Float64Array, damping: number): boolean {
    const { sizes, rows, panelStarts, starts, blockOf } = this.pattern;
    const count = sizes.length;
    this.values.set(matrix);
    const offsetOfRow = new Int32Array(blockOf.length);
    // Each finished column waits in a list for the next column that it updates.
    const firstWaiting = new Int32Array(count).fill(-1);
    const nextWaiting = new Int32Array(count);
    const nextRow = new Int32Array(count);
    const wait = (column: number, row: number): void => {
      if (row >= rows[column].length) return;
      const target = blockOf[rows[column][row]];
      nextRow[column] = row;
      nextWaiting[column] = firstWaiting[target];
      firstWaiting[target] = column;
    };

    for (let column = 0; column < count; column++) {
      const size = sizes[column];
      const panelRows = rows[column];
      for (let row = 0; row < panelRows.length; row++) offsetOfRow[panelRows[row]] = panelStarts[column] + row * size;
      for (let index = 0; index < size; index++) {
        const at = offsetOfRow[starts[column] + index] + index;
        this.values[at] += damping * (this.values[at] + 1e-6);
      }
      for (let source = firstWaiting[column]; source >= 0;) {
        const following = nextWaiting[source];
        if (size === 3 && sizes[source] === 3) this.subtractPoseColumn(source, nextRow[source], offsetOfRow);
        else if (size === 2 && sizes[source] === 2) this.subtractPointColumn(source, nextRow[source], offsetOfRow);
        else this.subtractColumn(source, nextRow[source], size, offsetOfRow);
        wait(source, nextRow[source] + size);
        source = following;
      }
      if (!this.finishColumn(column)) return false;
      wait(column, size);
    }
    return true;
  }

  /** Replaces b with the x of L Lᵀ x = b. */
  solve(vector: Float64Array): void {
    const count = this.pattern.sizes.length;
    for (let column = 0; column < count; column++) this.forwardColumn(column, vector);
    for (let column = count - 1; column >= 0; column--) this.backwardColumn(column, vector);
  }

  /** One block column's part of solving L y = b in place. */
  forwardColumn(column: number, vector: Float64Array): void {
    const { values } = this;
    const size = this.pattern.sizes[column];
    const rows = this.pattern.rows[column];
    for (let index = 0; index < size; index++) {
      const top = this.pattern.panelStarts[column] + index;
      const solved = (vector[rows[index]] /= values[top + index * size]);
      for (let row = index + 1; row < rows.length; row++) vector[rows[row]] -= values[top + row * size] * solved;
    }
  }

  private backwardColumn(column: number, vector: Float64Array): void {
    const { values } = this;
    const size = this.pattern.sizes[column];
    const rows = this.pattern.rows[column];
    for (let index = size - 1; index >= 0; index--) {
      const top = this.pattern.panelStarts[column] + index;
      let rest = vector[rows[index]];
      for (let row = index + 1; row < rows.length; row++) rest -= values[top + row * size] * vector[rows[row]];
      vector[rows[index]] = rest / values[top + index * size];
    }
  }

  private subtractColumn(source: number, firstRow: number, targetSize: number, offsetOfRow: Int32Array): void {
    const { values } = this;
    const size = this.pattern.sizes[source];
    const rows = this.pattern.rows[source];
    const top = this.pattern.panelStarts[source] + firstRow * size;
    for (let row = firstRow, at = top; row < rows.length; row++, at += size) {
      const target = offsetOfRow[rows[row]];
      for (let index = 0; index < targetSize; index++) {
        let product = 0;
        for (let inner = 0; inner < size; inner++) product += values[at + inner] * values[top + index * size + inner];
        values[target + index] -= product;
      }
    }
  }

  /** `subtractColumn` unrolled for 3 × 3 blocks, where a planar graph spends nearly all of its time. */
  private subtractPoseColumn(source: number, firstRow: number, offsetOfRow: Int32Array): void {
    const { values } = this;
    const rows = this.pattern.rows[source];
    const top = this.pattern.panelStarts[source] + firstRow * 3;
    // prettier-ignore
    const a = values[top], b = values[top + 1], c = values[top + 2],
      d = values[top + 3], e = values[top + 4], f = values[top + 5],
      g = values[top + 6], h = values[top + 7], i = values[top + 8];
    for (let row = firstRow, at = top; row < rows.length; row++, at += 3) {
      const target = offsetOfRow[rows[row]];
      const x = values[at];
      const y = values[at + 1];
      const z = values[at + 2];
      values[target] -= x * a + y * b + z * c;
      values[target + 1] -= x * d + y * e + z * f;
      values[target + 2] -= x * g + y * h + z * i;
    }
  }

  /** The same for 2 × 2 blocks. */
  private subtractPointColumn(source: number, firstRow: number, offsetOfRow: Int32Array): void {
    const { values } = this;
    const rows = this.pattern.rows[source];
    const top = this.pattern.panelStarts[source] + firstRow * 2;
    // prettier-ignore
    const a = values[top], b = values[top + 1], c = values[top + 2], d = values[top + 3];
    for (let row = firstRow, at = top; row < rows.length; row++, at += 2) {
      const target = offsetOfRow[rows[row]];
      values[target] -= values[at] * a + values[at + 1] * b;
      values[target + 1] -= values[at] * c + values[at + 1] * d;
    }
  }

  private finishColumn(column: number): boolean {
    const { values } = this;
    const size = this.pattern.sizes[column];
    const top = this.pattern.panelStarts[column];
    const end = this.pattern.panelStarts[column + 1];
    for (let index = 0; index < size; index++) {
      const pivotRow = top + index * size;
      for (let at = pivotRow; at < end; at += size) {
        let rest = values[at + index];
        for (let inner = 0; inner < index; inner++) rest -= values[at + inner] * values[pivotRow + inner];
        if (at === pivotRow && !(rest > 0)) return false;
        values[at + index] = at === pivotRow ? Math.sqrt(rest) : rest / values[pivotRow + index];
      }
    }
    return true;
  }
}
