import { downsample, pointCount, type Points } from '../geometry/points';
import type { Pose2 } from '../geometry/pose2';
import { PointGrid } from './point-grid';

/** The surface around a point of the target: its centre, and the weight (xx, xy, yy) of an offset from there. */
export interface Patch {
  x: number;
  y: number;
  xx: number;
  xy: number;
  yy: number;
}

// Lengths are in cells of the matching resolution.
const POINT_SPACING = 0.75;
const PAIRING_RADIUS = 2.5;
const PATCH_RADIUS = 2.5;
const POINT_SIGMA = 0.35;
const FIT_RADIUS = 2;
/** A patch is a piece of wall if it is this much thinner than it is long, in variance, and fills its radius. */
const WALL_THINNESS = 0.15;
const WALL_LENGTH_SHARE = 0.25;

/** A cloud prepared for having scans matched against it. */
export class Target {
  readonly points: Points;
  private readonly grid: PointGrid;
  private readonly patches: (Patch | undefined)[];

  constructor(
    cloud: Points,
    readonly cellM: number,
  ) {
    this.points = downsample(cloud, cellM * POINT_SPACING);
    this.grid = new PointGrid(this.points, 1.5 * cellM);
    this.patches = new Array<Patch | undefined>(pointCount(this.points)).fill(undefined);
  }

  /** How well each point lands on the target: 1 on a point of it, falling to 0 two cells away. */
  fits(source: Points, targetFromSource: Pose2): Float32Array {
    const { points, grid } = this;
    const cos = Math.cos(targetFromSource.yaw);
    const sin = Math.sin(targetFromSource.yaw);
    const reachM = FIT_RADIUS * this.cellM;
    const fits = new Float32Array(pointCount(source));
    for (let index = 0; index < fits.length; index++) {
      const x = targetFromSource.x + cos * source[2 * index] - sin * source[2 * index + 1];
      const y = targetFromSource.y + sin * source[2 * index] + cos * source[2 * index + 1];
      const nearest = grid.nearest(x, y, reachM);
      if (nearest < 0) continue;
      const dx = points[2 * nearest] - x;
      const dy = points[2 * nearest + 1] - y;
      const closeness = 1 - (dx * dx + dy * dy) / (reachM * reachM);
      fits[index] = closeness * closeness;
    }
    return fits;
  }

  patchNear(x: number, y: number): Patch | undefined {
    const nearest = this.grid.nearest(x, y, PAIRING_RADIUS * this.cellM);
    if (nearest < 0) return undefined;
    return (this.patches[nearest] ??= this.patchAround(this.points[2 * nearest], this.points[2 * nearest + 1]));
  }

  /** A piece of wall weighs only the offset across it. The wider look finds walls that are rough or thinly sampled. */
  private patchAround(x: number, y: number): Patch {
    const radiusM = PATCH_RADIUS * this.cellM;
    const [narrow, wide] = [this.shapeAround(x, y, radiusM), this.shapeAround(x, y, 2 * radiusM)];
    const shape = narrow.isWall || !wide.isWall ? narrow : wide;
    const noise = (POINT_SIGMA * this.cellM) ** 2;
    const across = 1 / (shape.across + noise);
    const along = shape.isWall ? 0 : 1 / (shape.along + noise);
    const [cos, sin] = [Math.cos(shape.direction), Math.sin(shape.direction)];
    return {
      x: shape.x,
      y: shape.y,
      xx: along * cos * cos + across * sin * sin,
      xy: (along - across) * cos * sin,
      yy: along * sin * sin + across * cos * cos,
    };
  }

  private shapeAround(x: number, y: number, radiusM: number): Shape {
    let [count, sumX, sumY, sumXX, sumXY, sumYY] = [0, 0, 0, 0, 0, 0];
    this.grid.around(x, y, radiusM, (dx, dy) => {
      count++;
      sumX += dx;
      sumY += dy;
      sumXX += dx * dx;
      sumXY += dx * dy;
      sumYY += dy * dy;
    });
    const [meanX, meanY] = [sumX / count, sumY / count];
    const [xx, xy, yy] = [sumXX / count - meanX ** 2, sumXY / count - meanX * meanY, sumYY / count - meanY ** 2];
    const half = Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
    const [along, across] = [(xx + yy) / 2 + half, Math.max(0, (xx + yy) / 2 - half)];
    const isWall = count >= 3 && across < WALL_THINNESS * along && along > (WALL_LENGTH_SHARE * radiusM) ** 2;
    return { x: x + meanX, y: y + meanY, along, across, direction: 0.5 * Math.atan2(2 * xy, xx - yy), isWall };
  }
}

interface Shape {
  x: number;
  y: number;
  /** The variances along and across `direction`. */
  along: number;
  across: number;
  direction: number;
  isWall: boolean;
}
