import { choleskyKernel, substituteKernel } from '../kernels/cholesky';
import type { BlockPattern } from './block-pattern';

/** A left-looking sparse Cholesky factor L, with blocks of any size. */
export class BlockCholesky {
  readonly values: Float64Array;

  constructor(readonly pattern: BlockPattern) {
    this.values = new Float64Array(pattern.valueCount);
  }

  /** Factors the lower triangle `matrix` with its diagonal grown by `damping`. False if it is not positive definite. */
  factor(matrix: Float64Array, damping: number): boolean {
    return choleskyKernel(this.pattern, matrix, damping, this.values);
  }

  /** Replaces b with the x of L Lᵀ x = b. */
  solve(vector: Float64Array): void {
    substituteKernel(this.pattern, this.values, vector);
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
}
