import KDBush from 'kdbush';
import { pointCount, type Points } from './points';

/** Density-based clusters, as lists of point indices. A core point has `minPoints` within the radius, itself included. */
export function dbscan(points: Points, radius: number, minPoints: number): number[][] {
  const count = pointCount(points);
  const index = new KDBush(count, 16, Float32Array);
  for (let at = 0; at < count; at++) index.add(points[2 * at], points[2 * at + 1]);
  index.finish();
  const around = (at: number): number[] => index.within(points[2 * at], points[2 * at + 1], radius);
  const taken = new Uint8Array(count);
  const clusters: number[][] = [];
  for (let seed = 0; seed < count; seed++) {
    if (taken[seed] || around(seed).length < minPoints) continue;
    taken[seed] = 1;
    const members = [seed];
    for (const member of members) {
      const neighbours = around(member);
      if (neighbours.length < minPoints) continue;
      for (const other of neighbours) {
        if (!taken[other]) members.push(other);
        taken[other] = 1;
      }
    }
    clusters.push(members);
  }
  return clusters;
}
