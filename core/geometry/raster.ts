import { type Affine, applyAffine, invertAffine } from './affine';

/** A byte for each pixel, row by row. The first pixel covers (0, 0) to (1, 1). */
export interface Raster {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** A closed outline as x, y pairs. */
export type Ring = readonly number[];

export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Whatever lies inside an odd number of the rings. */
export interface Region {
  value: number;
  rings: readonly Ring[];
  box: Box;
}

export function blankRaster(width: number, height: number): Raster {
  return { width, height, pixels: new Uint8Array(width * height) };
}

export function boxOf(rings: readonly ArrayLike<number>[]): Box {
  const box = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const ring of rings) {
    for (let at = 0; at < ring.length; at += 2) {
      if (ring[at] < box.minX) box.minX = ring[at];
      if (ring[at] > box.maxX) box.maxX = ring[at];
      if (ring[at + 1] < box.minY) box.minY = ring[at + 1];
      if (ring[at + 1] > box.maxY) box.maxY = ring[at + 1];
    }
  }
  return box;
}

export function regionOf(value: number, rings: readonly Ring[]): Region {
  return { value, rings, box: boxOf(rings) };
}

export function transformRing(transform: Affine, ring: Ring): number[] {
  const moved: number[] = [];
  for (let at = 0; at < ring.length; at += 2) moved.push(...applyAffine(transform, [ring[at], ring[at + 1]]));
  return moved;
}

/** Paints the regions in order. A pixel belongs to one if its centre does. */
export function paintRegions(raster: Raster, rasterFromRegions: Affine, regions: readonly Region[]): Raster {
  const { width, height } = raster;
  const seen = boxOf([transformRing(invertAffine(rasterFromRegions), [0, 0, width, 0, width, height, 0, height])]);
  for (const region of regions) {
    const { minX, minY, maxX, maxY } = region.box;
    if (minX <= seen.maxX && maxX >= seen.minX && minY <= seen.maxY && maxY >= seen.minY)
      paintRegion(raster, rasterFromRegions, region);
  }
  return raster;
}

function paintRegion({ width, height, pixels }: Raster, [a, b, c, d, e, f]: Affine, { rings, value }: Region): void {
  const crossings = new Map<number, number[]>();
  for (const ring of rings) {
    let fromX = a * ring[ring.length - 2] + c * ring[ring.length - 1] + e;
    let fromY = b * ring[ring.length - 2] + d * ring[ring.length - 1] + f;
    for (let at = 0; at < ring.length; at += 2) {
      const toX = a * ring[at] + c * ring[at + 1] + e;
      const toY = b * ring[at] + d * ring[at + 1] + f;
      const end = Math.min(height, Math.ceil(Math.max(fromY, toY) - 0.5));
      for (let row = Math.max(0, Math.ceil(Math.min(fromY, toY) - 0.5)); row < end; row++) {
        const x = fromX + ((row + 0.5 - fromY) / (toY - fromY)) * (toX - fromX);
        const known = crossings.get(row);
        if (known) known.push(x);
        else crossings.set(row, [x]);
      }
      fromX = toX;
      fromY = toY;
    }
  }
  const columnAt = (x: number): number => Math.min(width, Math.max(0, Math.ceil(x - 0.5)));
  for (const [row, xs] of crossings) {
    xs.sort((left, right) => left - right);
    for (let at = 0; at < xs.length; at += 2)
      pixels.fill(value, row * width + columnAt(xs[at]), row * width + columnAt(xs[at + 1]));
  }
}
