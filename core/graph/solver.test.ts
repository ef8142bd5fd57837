import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diagonal } from '../geometry/matrix3';
import { range } from '../support/numbers';
import { seededRandom } from '../support/random';
import { BlockPattern } from './block-pattern';
import { BetweenFactor } from './factors/between';
import { LinearFactor } from './factors/linear';
import { minimumDegreeOrder } from './ordering';
import { cauchy, saturating, SWITCHED_OFF } from './robust-kernels';
import { Solver } from './solver';
import { poseVariable, vectorVariable } from './variable';

/** Gauss-Jordan, for a positive definite matrix. */
function denseInverse(matrix) {
  const rows = matrix.map((row, at) => [...row, ...row.map((_, column) => Number(column === at))]);
  rows.forEach((_, at) => {
    const pivot = (rows[at] = rows[at].map((value) => value / rows[at][at]));
    rows.forEach(
      (row, other) => other !== at && (rows[other] = row.map((value, column) => value - row[at] * pivot[column])),
    );
  });
  return rows.map((row) => row.slice(matrix.length));
}

describe('Solver', () => {
  it('gives the solution and covariances of the dense normal equations, for blocks of any size', () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 2, maxLength: 10 }),
        fc.nat(),
        (sizes, seed) => {
          const random = seededRandom(seed);
          const variables = sizes.map((size) => vectorVariable(range(size).map(() => 0)));
          const scalars = sizes.map((size, block) =>
            range(size).map((at) => sizes.slice(0, block).reduce((a, b) => a + b, at)),
          );
          const hessian = scalars.flat().map(() => scalars.flat().map(() => 0));
          const moment = scalars.flat().map(() => 0);
          const links = sizes.flatMap((_, a) => [
            [a],
            ...range(a)
              .filter(() => random.uniform() < 0.3)
              .map((b) => [a, b]),
          ]);
          const factors = links.map((blocks) => {
            const columns = blocks.flatMap((block) => scalars[block]);
            const rows = range(9).map(() => columns.map(() => random.normal()));
            const target = rows.map(() => random.normal());
            rows.forEach((row, r) =>
              columns.forEach((i, a) => {
                moment[i] += row[a] * target[r];
                columns.forEach((j, b) => (hessian[i][j] += row[a] * row[b]));
              }),
            );
            return new LinearFactor(
              blocks.map((block) => variables[block]),
              rows.flat(),
              target,
            );
          });
          const solver = new Solver(factors);
          expect(solver.solve().converged).toBe(true);
          const covariance = denseInverse(hessian);
          const expected = covariance.map((row) =>
            expect.closeTo(
              row.reduce((total, value, at) => total + value * moment[at], 0),
              7,
            ),
          );
          expect(variables.flatMap(({ value }) => [...value])).toEqual(expected);
          const marginals = solver.marginals();
          const inBulk = solver.marginals().inBulk(variables[1]);
          for (const [a, b] of [
            [0, 0],
            [0, sizes.length - 1],
            [1, 0],
          ]) {
            const block = scalars[a].flatMap((i) => scalars[b].map((j) => expect.closeTo(covariance[i][j], 7)));
            expect(marginals.covariance(variables[a], variables[b])).toEqual(block);
            expect(inBulk.covariance(variables[a], variables[b])).toEqual(block);
          }
        },
      ),
      { numRuns: 40 },
    );
  });

  function chain() {
    const poses = range(6).map((at) => poseVariable({ x: at * Math.cos(1), y: at * Math.sin(1), yaw: 1 }, at === 0));
    const link = (from, to, x) =>
      new BetweenFactor(poses[from], poses[to], { x, y: 0, yaw: 0 }, diagonal(100, 25, 400));
    return { poses, link, steps: range(5).map((at) => link(at, at + 1, 1)) };
  }

  it('gives the covariance of two steps of a chain, wherever they lie in it', () => {
    const { poses, steps } = chain();
    const expected = [0.02, 0, 0, 0, 0.08 + 0.0025, 0.0025, 0, 0.0025, 0.005];
    expect(new Solver(steps).marginals().relativeCovariance(poses[3], poses[5])).toEqual(
      expected.map((value) => expect.closeTo(value, 8)),
    );
  });

  it('solves again from where it stands when a wrong closure is down-weighted or switched off', () => {
    const { poses, link, steps } = chain();
    const wrong = link(0, 5, 15);
    const solver = new Solver([...steps, wrong]);
    const lengthWith = (kernel) => (
      (wrong.kernel = kernel),
      solver.solve(),
      Math.hypot(poses[5].value[0], poses[5].value[1])
    );
    expect(lengthWith(undefined)).toBeCloseTo(5 + 50 / 6, 4);
    expect(lengthWith(SWITCHED_OFF)).toBeCloseTo(5, 6);
    expect(lengthWith(cauchy(1))).toBeCloseTo(5, 1);
    expect(solver.solve().iterations).toBe(1);
  });

  it.each([cauchy(3), saturating(3)])('a kernel weighs by the slope of its cost', (kernel) => {
    for (const chi2 of [0.5, 2, 4, 50])
      expect(kernel.weight(chi2)).toBeCloseTo((kernel.cost(chi2 + 1e-6) - kernel.cost(chi2)) / 1e-6, 5);
  });
});

it('the ordering halves the fill of a grid taken row by row', () => {
  const side = 40;
  const grid = range(side * side).map((at) =>
    [at - side, at + side, at % side > 0 ? at - 1 : -1, (at + 1) % side > 0 ? at + 1 : -1].filter(
      (other) => other >= 0 && other < side * side,
    ),
  );
  const order = minimumDegreeOrder(grid);
  expect(order.toSorted((a, b) => a - b)).toEqual(range(grid.length));
  const fill = (adjacency) =>
    new BlockPattern(
      grid.map(() => 1),
      adjacency,
    ).valueCount;
  expect(fill(order.map((node) => grid[node].map((other) => order.indexOf(other))))).toBeLessThan(fill(grid) / 2);
});
