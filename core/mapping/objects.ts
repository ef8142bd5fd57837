import { dbscan } from '../geometry/dbscan';
import { boundsOf, cellKey, extentOf, transformPoints } from '../geometry/points';
import { pointsOfPixels } from '../sonar/echo-pixels';
import type { PolarImage } from '../sonar/frame';
import { lastAtOrBelow } from '../support/numbers';

export const PATCH_SIDE = 40;

const CELL_M = 0.2;
const CLUSTER_RADIUS_M = 0.55;
const CORE_CELLS = 3;
/** For 256 beams. Smaller echoes have no shape to classify. */
const MIN_PIXELS = 14;
/** Small things are shown at one scale, so that the network can judge their size. */
const LEAST_PATCH_M = 2;
const PATCH_MARGIN = 1.15;

/** Groups contact pixels by DBSCAN. It runs on the cells that they occupy, so its density is the same at any range. */
export function clusterPixels(image: PolarImage, pixels: readonly number[], coreCells = CORE_CELLS): number[][] {
  const points = pointsOfPixels(image, pixels);
  const cells = new Map<number, { x: number; y: number; pixels: number[] }>();
  pixels.forEach((pixel, at) => {
    const key = cellKey(points[2 * at], points[2 * at + 1], CELL_M);
    const cell = cells.get(key);
    if (cell) cell.pixels.push(pixel);
    else cells.set(key, { x: points[2 * at], y: points[2 * at + 1], pixels: [pixel] });
  });
  const occupied = [...cells.values()];
  const clusters = dbscan(Float32Array.from(occupied.flatMap(({ x, y }) => [x, y])), CLUSTER_RADIUS_M, coreCells);
  return clusters.map((members) => members.flatMap((member) => occupied[member].pixels));
}

export function findObjects(image: PolarImage, contacts: readonly number[]): number[][] {
  return clusterPixels(image, contacts).filter(({ length }) => length >= (MIN_PIXELS * image.bearings.length) / 256);
}

/** The square around an object, in true proportion, with the sonar below it and its brightest pixel at 255. */
export function cutPatch(image: PolarImage, object: readonly number[]): Uint8Array {
  const points = pointsOfPixels(image, object);
  const centre = extentOf(points);
  const bearing = Math.atan2(centre.y, centre.x);
  const { minX, minY, maxX, maxY } = boundsOf([transformPoints({ x: 0, y: 0, yaw: -bearing }, points)]);
  const stepM = Math.max(LEAST_PATCH_M, PATCH_MARGIN * Math.max(maxX - minX, maxY - minY)) / PATCH_SIDE;
  const sample = sampler(image, stepM);
  const values = new Float32Array(PATCH_SIDE * PATCH_SIDE);
  for (let row = 0; row < PATCH_SIDE; row++) {
    const along = (minX + maxX) / 2 + (PATCH_SIDE / 2 - 0.5 - row) * stepM;
    for (let column = 0; column < PATCH_SIDE; column++) {
      const across = (minY + maxY) / 2 + (PATCH_SIDE / 2 - 0.5 - column) * stepM;
      values[row * PATCH_SIDE + column] = sample(
        Math.sqrt(along * along + across * across),
        bearing + Math.atan2(across, along),
      );
    }
  }
  return stretched(values);
}

export function stretched(values: Float32Array): Uint8Array {
  const brightest = values.reduce((a, b) => Math.max(a, b), 1);
  const patch = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) patch[at] = (255 * values[at]) / brightest;
  return patch;
}

/** Linear between beams, and the brightest of the rows under a step, so that a thin wall survives shrinking. */
function sampler(
  { bearings, rows, minRangeM, rowM, pixels }: PolarImage,
  stepM: number,
): (rangeM: number, bearing: number) => number {
  const beams = bearings.length;
  const sense = Math.sign(bearings[beams - 1] - bearings[0]);
  const ascending = bearings.map((bearing) => sense * bearing);
  const span = Math.max(1, Math.round(stepM / rowM));
  return (rangeM, bearing) => {
    const beam = lastAtOrBelow(ascending, sense * bearing);
    const first = Math.round((rangeM - minRangeM) / rowM - span / 2);
    if (beam < 0 || beam >= beams - 1 || first < 0 || first + span > rows) return 0;
    const share = (sense * bearing - ascending[beam]) / (ascending[beam + 1] - ascending[beam]);
    let brightest = 0;
    for (let at = first * beams + beam; at < (first + span) * beams; at += beams)
      brightest = Math.max(brightest, pixels[at] + share * (pixels[at + 1] - pixels[at]));
    return brightest;
  };
}
