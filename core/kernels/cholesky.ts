import { kernels, reserve } from './runtime';

export type FlatPattern = Record<'starts' | 'panelStarts' | 'rowStarts' | 'allRows' | 'blockOf', Int32Array>;

/** Writes the factor of `matrix`, with its diagonal grown by `damping`. False if that is not positive definite. */
export function choleskyKernel(
  pattern: FlatPattern,
  matrix: Float64Array,
  damping: number,
  factor: Float64Array,
): boolean {
  const tables = [pattern.starts, pattern.panelStarts, pattern.rowStarts, pattern.allRows, pattern.blockOf];
  const count = pattern.starts.length - 1;
  const [values, work, ...addresses] = reserve(
    matrix.byteLength,
    4 * (pattern.blockOf.length + 3 * count),
    ...tables.map(({ byteLength }) => byteLength),
  );
  const { memory, cholesky } = kernels();
  tables.forEach((table, at) => {
    new Int32Array(memory.buffer, addresses[at], table.length).set(table);
  });
  const held = new Float64Array(memory.buffer, values, matrix.length);
  held.set(matrix);
  const isDefinite = cholesky(values, count, ...addresses, work, damping) === 1;
  factor.set(held);
  return isDefinite;
}
