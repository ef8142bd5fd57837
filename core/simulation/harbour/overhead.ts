import type { Random } from '../../support/random';
import type { Site } from './sites';

export interface Overhead {
  /** Pixels on a side. North is up, and the origin is in the middle. */
  size: number;
  pixelM: number;
  rgb: Uint8Array;
  /** 0 water, 1 structure, 2 vessel. */
  mask: Uint8Array;
}

const SIZE = 500;
const PIXEL_M = 0.2;
const COLOURS = [
  [36, 72, 84],
  [168, 160, 146],
  [232, 234, 236],
];

/** Whatever stands above the water, seen from straight above. */
export function renderOverhead({ parts }: Site, random: Random): Overhead {
  const mask = new Uint8Array(SIZE * SIZE);
  for (const { triangles, overhead } of parts) {
    for (let at = 0; at < triangles.length; at += 9) {
      if (Math.min(triangles[at + 2], triangles[at + 5], triangles[at + 8]) < 0) continue;
      const corners = [0, 3, 6].map((corner) => [
        SIZE / 2 + triangles[at + corner] / PIXEL_M,
        SIZE / 2 - triangles[at + corner + 1] / PIXEL_M,
      ]);
      fillTriangle(mask, corners, overhead === 'vessel' ? 2 : 1);
    }
  }
  const rgb = new Uint8Array(3 * mask.length);
  mask.forEach((kind, at) => {
    const shade = kind === 0 && mask[at - 3 * SIZE - 2] > 0 ? 0.6 : 1;
    const grain = 1 + 0.03 * random.normal();
    rgb.set(
      COLOURS[kind].map((value) => Math.min(255, value * shade * grain)),
      3 * at,
    );
  });
  return { size: SIZE, pixelM: PIXEL_M, rgb, mask };
}

function fillTriangle(mask: Uint8Array, corners: number[][], value: number): void {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const values = corners.map((corner) => corner[axis]);
    return [Math.max(0, Math.floor(Math.min(...values))), Math.min(SIZE - 1, Math.max(...values))];
  });
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      const turns = corners.map(
        ([x, y], at) =>
          (corners[(at + 1) % 3][0] - x) * (row + 0.5 - y) - (corners[(at + 1) % 3][1] - y) * (column + 0.5 - x),
      );
      if (turns.every((turn) => turn >= 0) !== turns.every((turn) => turn <= 0)) mask[row * SIZE + column] = value;
    }
  }
}
