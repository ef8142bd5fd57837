import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyAffine, composeAffine, invertAffine } from './affine';
import { blankRaster, paintRegions, regionOf } from './raster';

const coordinate = fc.integer({ min: -500, max: 2500 }).map((value) => value / 100 + 0.00137);
const ring = fc.array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength: 9 });

/** By the angle that the ring turns through around the point, which shares nothing with a scanline. */
function isInside(corners, x, y) {
  const bearings = corners.map(([u, v]) => Math.atan2(v - y, u - x));
  const turns = bearings.map((bearing, at) => bearings[(at + 1) % bearings.length] - bearing);
  const total = turns.reduce((sum, turn) => sum + Math.atan2(Math.sin(turn), Math.cos(turn)), 0);
  return Math.round(total / (2 * Math.PI)) % 2 !== 0;
}

describe('painting a region', () => {
  it('fills the pixels whose centres it winds around, however it crosses itself or the edge', () => {
    const rasterFromRing = [0.9, 0.2, -0.3, 1.1, 1.2345, -2.3456];
    fc.assert(
      fc.property(ring, (corners) => {
        const { pixels } = paintRegions(blankRaster(17, 13), rasterFromRing, [regionOf(2, [corners.flat()])]);
        const moved = corners.map((corner) => applyAffine(rasterFromRing, corner));
        expect([...pixels]).toEqual(
          [...pixels].map((_, at) => 2 * isInside(moved, (at % 17) + 0.5, Math.floor(at / 17) + 0.5)),
        );
      }),
    );
  });
});

it('an affine map undoes its inverse', () => {
  const map = [0.4, 0.1, -0.2, -0.5, 500_000, 6_000_000];
  composeAffine(invertAffine(map), map).forEach((value, at) => expect(value).toBeCloseTo([1, 0, 0, 1, 0, 0][at], 6));
});
