import { range } from '../support/numbers';

export interface EigenPair {
  value: number;
  vector: number[];
}

const MAX_SWEEPS = 30;

/** Eigenpairs of a small symmetric matrix (row by row) by Jacobi rotations, the smallest first. */
export function symmetricEigen(matrix: readonly number[]): EigenPair[] {
  const size = Math.round(Math.sqrt(matrix.length));
  const work = [...matrix];
  const vectors = range(size * size).map((index) => (index % (size + 1) === 0 ? 1 : 0));
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const [pp, qq, pq] = [work[p * size + p], work[q * size + q], work[p * size + q]];
        if (Math.abs(pq) <= 1e-15 * (Math.abs(pp) + Math.abs(qq))) continue;
        const angle = 0.5 * Math.atan((2 * pq) / (qq - pp));
        rotate(work, p, q, size, size, angle);
        rotate(work, p * size, q * size, 1, size, angle);
        rotate(vectors, p * size, q * size, 1, size, angle);
        rotated = true;
      }
    }
  }
  return range(size)
    .map((index) => ({ value: work[index * (size + 1)], vector: vectors.slice(index * size, (index + 1) * size) }))
    .sort((a, b) => a.value - b.value);
}

function rotate(values: number[], first: number, second: number, stride: number, count: number, angle: number): void {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (let offset = 0; offset < count * stride; offset += stride) {
    const a = values[first + offset];
    const b = values[second + offset];
    values[first + offset] = cos * a - sin * b;
    values[second + offset] = sin * a + cos * b;
  }
}
