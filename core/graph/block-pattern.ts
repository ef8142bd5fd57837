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
  /** Those end to end, and where each column's begin there, then the total. */
  readonly allRows: Int32Array;
  readonly rowStarts: Int32Array;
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

    const structures = columnStructures(adjacency);
    let length = 0;
    for (const blocks of structures) for (const block of blocks) length += sizes[block];
    // One buffer for all the columns, since many small ones keep the garbage collector busy.
    const rows = (this.allRows = new Int32Array(length));
    this.rowStarts = new Int32Array(count + 1);
    let at = 0;
    structures.forEach((blocks, column) => {
      const first = at;
      for (const block of blocks)
        for (let row = this.starts[block]; row < this.starts[block + 1]; row++) rows[at++] = row;
      this.rows.push(rows.subarray(first, at));
      this.rowStarts[column + 1] = at;
      this.blockOf.fill(column, this.starts[column], this.starts[column + 1]);
      this.panelStarts[column + 1] = this.panelStarts[column] + (at - first) * sizes[column];
    });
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
}

/** Each column's blocks, ascending: its own neighbours, and what its children in the elimination tree pass up. */
function columnStructures(adjacency: readonly (readonly number[])[]): number[][] {
  const inherited = adjacency.map((neighbours) => [neighbours]);
  const seenIn = new Int32Array(adjacency.length).fill(-1);
  return adjacency.map((_, column) => {
    const found = [column];
    for (const blocks of inherited[column]) {
      for (const block of blocks) {
        if (block > column && seenIn[block] !== column) found.push(block);
        seenIn[block] = column;
      }
    }
    found.sort((a, b) => a - b);
    if (found.length > 1) inherited[found[1]].push(found);
    return found;
  });
}
