import { pointCount, type Points } from '../geometry/points';

const MAX_BUCKETS_PER_SIDE = 256;

/** Points sorted into square buckets: built once, for very many searches of a small radius that allocate nothing. */
export class PointGrid {
  private readonly minX: number;
  private readonly minY: number;
  private readonly bucketM: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly starts: Int32Array;
  private readonly members: Int32Array;

  constructor(
    readonly points: Points,
    usualRadiusM: number,
  ) {
    const count = pointCount(points);
    let [minX, minY, maxX, maxY] = count > 0 ? [Infinity, Infinity, -Infinity, -Infinity] : [0, 0, 0, 0];
    for (let at = 0; at < points.length; at += 2) {
      minX = Math.min(minX, points[at]);
      maxX = Math.max(maxX, points[at]);
      minY = Math.min(minY, points[at + 1]);
      maxY = Math.max(maxY, points[at + 1]);
    }
    this.minX = minX;
    this.minY = minY;
    this.bucketM = Math.max(usualRadiusM, Math.max(maxX - minX, maxY - minY) / MAX_BUCKETS_PER_SIDE);
    this.columns = this.column(maxX) + 1;
    this.rows = this.row(maxY) + 1;
    this.starts = new Int32Array(this.columns * this.rows + 1);
    this.members = new Int32Array(count);
    const bucketOf = (index: number): number =>
      this.row(points[2 * index + 1]) * this.columns + this.column(points[2 * index]);
    for (let index = 0; index < count; index++) this.starts[bucketOf(index)]++;
    for (let bucket = 1; bucket < this.starts.length; bucket++) this.starts[bucket] += this.starts[bucket - 1];
    for (let index = 0; index < count; index++) this.members[--this.starts[bucketOf(index)]] = index;
  }

  /** The index of the nearest point within the radius, or -1. */
  nearest(x: number, y: number, radiusM: number): number {
    const { points, starts, members, columns } = this;
    const left = Math.max(0, this.column(x - radiusM));
    const right = Math.min(columns - 1, this.column(x + radiusM));
    const top = Math.min(this.rows - 1, this.row(y + radiusM));
    let best = -1;
    let least = radiusM * radiusM;
    for (let row = Math.max(0, this.row(y - radiusM)); row <= top && left <= right; row++) {
      for (let at = starts[row * columns + left], end = starts[row * columns + right + 1]; at < end; at++) {
        const dx = points[2 * members[at]] - x;
        const dy = points[2 * members[at] + 1] - y;
        if (dx * dx + dy * dy >= least) continue;
        least = dx * dx + dy * dy;
        best = members[at];
      }
    }
    return best;
  }

  /** Visits the offset from (x, y) to each point within the radius. */
  around(x: number, y: number, radiusM: number, visit: (dx: number, dy: number) => void): void {
    const { points, starts, members, columns } = this;
    const left = Math.max(0, this.column(x - radiusM));
    const right = Math.min(columns - 1, this.column(x + radiusM));
    const top = Math.min(this.rows - 1, this.row(y + radiusM));
    for (let row = Math.max(0, this.row(y - radiusM)); row <= top && left <= right; row++) {
      for (let at = starts[row * columns + left], end = starts[row * columns + right + 1]; at < end; at++) {
        const dx = points[2 * members[at]] - x;
        const dy = points[2 * members[at] + 1] - y;
        if (dx * dx + dy * dy <= radiusM * radiusM) visit(dx, dy);
      }
    }
  }

  private column(x: number): number {
    return Math.floor((x - this.minX) / this.bucketM);
  }

  private row(y: number): number {
    return Math.floor((y - this.minY) / this.bucketM);
  }
}
