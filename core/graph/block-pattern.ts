import { lastAtOrBelow } from '../support/numbers';

/**
 * Where the Cholesky factor of a block matrix is not zero. Each block column is stored as a dense panel, row by row:
 * its diagonal block first, then the scalar rows below it.
 */
export class BlockPattern {
  /** The first scalar index of each block, then the total. */
  readonly starts: Int32Array;
  /** The scalar rows of each block column's panel, ascending. */
  readonly rows: Int32Array[] = [];
  /** Where each panel begins among the values, then the total. */
  readonly panelStarts: Int32Array;
  /** The block that holds each scalar index. */
  readonly blockOf: Int32Array;

  /** Blocks are numbered in elimination order. */
  constructor(
    readonly sizes: readonly number[],
    adjacency: readonly (readonly number[])[],
  ) {
    const count = sizes.length;
    this.starts = new Int32Array(count + 1);
    for (let block = 0; block < count; block++) this.starts[block + 1] = this.starts[block] + sizes[block];
    this.blockOf = new Int32Array(this.starts[count]);
    this.panelStarts = new Int32Array(count + 1);

    const inherited: Int32Array[][] = sizes.map(() => []);
    const seenIn = new Int32Array(count).fill(-1);
    for (let column = 0; column < count; column++) {
      const found = [column];
      for (const blocks of [adjacency[column], ...inherited[column]]) {
        for (const block of blocks) {
          if (block > column && seenIn[block] !== column) found.push(block);
          seenIn[block] = column;
        }
      }
      const blocks = Int32Array.from(found).sort();
      if (blocks.length > 1) inherited[blocks[1]].push(blocks);
      this.rows.push(this.scalarRows(blocks));
      this.blockOf.fill(column, this.starts[column], this.starts[column + 1]);
      this.panelStarts[column + 1] = this.panelStarts[column] + this.rows[column].length * sizes[column];
    }
  }

  get scalarCount(): number {
    return this.blockOf.length;
  }

  get valueCount(): number {
    return this.panelStarts[this.sizes.length];
  }

  /** Where the block at (row, column), on or below the diagonal, begins among the values. */
  offsetOf(row: number, column: number): number {
    return this.panelStarts[column] + lastAtOrBelow(this.rows[column], this.starts[row]) * this.sizes[column];
  }

  /** The next block column that this one updates, or -1 at a root of the elimination tree. */
  parentOf(column: number): number {
    const rows = this.rows[column];
    return rows.length > this.sizes[column] ? this.blockOf[rows[this.sizes[column]]] : -1;
  }

  private scalarRows(blocks: Int32Array): Int32Array {
    let length = 0;
    for (const block of blocks) length += this.sizes[block];
    const rows = new Int32Array(length);
    let at = 0;
    for (const block of blocks) {
      for (let row = this.starts[block]; row < this.starts[block + 1]; row++) rows[at++] = row;
    }
    return rows;
  }
}
