import { kernels, reserve } from './runtime';

export type FlatPattern = Record<'starts' | 'panelStarts' | 'rowStarts' | 'allRows' | 'blockOf', Int32Array>;

interface Loaded {
  values: number;
  count: number;
  tables: number[];
  work: number;
}

function load(pattern: FlatPattern, matrix: Float64Array): Loaded {
  const tables = [pattern.starts, pattern.panelStarts, pattern.rowStarts, pattern.allRows, pattern.blockOf];
  const count = pattern.starts.length - 1;
  const [values, work, ...addresses] = reserve(
    matrix.byteLength,
    8 * pattern.blockOf.length + 12 * count,
    ...tables.map(({ byteLength }) => byteLength),
  );
  const { buffer } = kernels().memory;
  tables.forEach((table, at) => {
    new Int32Array(buffer, addresses[at], table.length).set(table);
  });
  new Float64Array(buffer, values, matrix.length).set(matrix);
  return { values, count, tables: addresses, work };
}

/** Writes the factor of `matrix`, with its diagonal grown by `damping`. False if that is not positive definite. */
export function choleskyKernel(
  pattern: FlatPattern,
  matrix: Float64Array,
  damping: number,
  factor: Float64Array,
): boolean {
  const { values, count, tables, work } = load(pattern, matrix);
  const { memory, cholesky } = kernels();
  const isDefinite = cholesky(values, count, ...tables, work, damping) === 1;
  factor.set(new Float64Array(memory.buffer, values, factor.length));
  return isDefinite;
}

/** Replaces b with the x of L Lᵀ x = b. */
export function substituteKernel(pattern: FlatPattern, factor: Float64Array, vector: Float64Array): void {
  const { values, count, tables, work } = load(pattern, factor);
  const { memory, substitute } = kernels();
  const held = new Float64Array(memory.buffer, work, vector.length);
  held.set(vector);
  substitute(values, count, ...tables.slice(0, 4), work);
  vector.set(held);
}
