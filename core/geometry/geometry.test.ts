import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { box, cylinder } from '../simulation/harbour/shapes';
import { range } from '../support/numbers';
import { seededRandom } from '../support/random';
import { dbscan } from './dbscan';
import { IDENTITY } from './pose2';
import { TriangleTree } from './triangle-tree';
import { onePerVoxel } from './voxels';

const value = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });

describe('TriangleTree', () => {
  const tree = new TriangleTree(
    Float64Array.from([...box(IDENTITY, 4, 2, -3, 3), ...cylinder({ x: 50, y: 0, yaw: 0 }, 1, -3, 3)]),
  );

  it("gives a box's distance from inside and out", () => {
    fc.assert(
      fc.property(value(6), value(6), value(6), (x, y, z) => {
        const beyond = [Math.abs(x) - 2, Math.abs(y) - 1, Math.abs(z) - 3];
        const expected = Math.hypot(...beyond.map((part) => Math.max(0, part))) - Math.min(0, Math.max(...beyond));
        expect(tree.distanceTo([x, y, z])).toBeCloseTo(expected, 9);
      }),
    );
  });

  it('stops a ray at the first face, with its angle of incidence', () => {
    fc.assert(
      fc.property(value(0.4), (angle) => {
        const rangeM = tree.cast(-4, 0, 0.3, Math.cos(angle), Math.sin(angle), 0, 99);
        expect([rangeM, tree.hitFacing]).toEqual([
          expect.closeTo(2 / Math.cos(angle), 9),
          expect.closeTo(Math.cos(angle), 9),
        ]);
      }),
    );
    expect(tree.cast(-4, 1.5, 0, 1, 0, 0, 99)).toBe(99);
    expect(tree.cast(60, 0, 1, -1, 0, 0, 99)).toBeCloseTo(9, 6);
  });
});

it('voxels are counted as a set of keys counts them', () => {
  const random = seededRandom(1);
  const positions = range(30_000).map(() => 2 * random.normal());
  const keys = range(10_000).map((at) =>
    positions
      .slice(3 * at, 3 * at + 3)
      .map((part) => Math.floor(part / 0.3))
      .join(),
  );
  expect(onePerVoxel(positions, 0.3)).toEqual(range(10_000).filter((at) => keys.indexOf(keys[at]) === at));
});

it('DBSCAN follows a chain, takes in its border and leaves out noise', () => {
  const points = Float32Array.from([0, 1, 2, 3, 4, 9, 20, 21, 22, 30, 31].flatMap((x) => [x, 0]));
  expect(dbscan(points, 1.1, 3).map((members) => members.sort())).toEqual([
    [0, 1, 2, 3, 4],
    [6, 7, 8],
  ]);
});
