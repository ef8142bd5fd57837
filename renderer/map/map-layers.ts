import type { MapView, MosaicView, Placement } from '../../electron/engine/api/types';
import { type Rgb, type Theme, timeColour } from '../support/colours';
import { stateAt } from '../support/timeline';
import type { Dots, Layer, Lines } from '../viewport/drawing';
import { packed, quantileOf, trackLines } from '../viewport/geometry';
import type { Bounds, Vector } from '../viewport/view';

export interface PlacedLayers {
  points: Dots;
  track: Lines;
  keyframes: Dots;
}

/** Stray contacts are left out of the framing. */
const FRAMED_SHARE = 0.995;

export function originOf({ corrected: { track } }: MapView): Vector {
  return [track.x[0], track.y[0], 0];
}

export function keyframePositions({ keyframes }: MapView, { track, poses }: Placement): Vector[] {
  return poses.map(({ x, y }, index) => [x, y, stateAt(track, keyframes[index].timeS).z]);
}

/** The map as one of the two tracks would have it. */
export function placedLayers(map: MapView, placement: Placement, colour: Rgb, theme: Theme): PlacedLayers {
  const origin = originOf(map);
  const places = keyframePositions(map, placement);
  return {
    points: contactDots(map, placement, places, theme),
    track: trackLines(placement.track, origin, colour),
    keyframes: { kind: 'dots', positions: packed(places, origin), colour, sizePx: 4.5, opacity: 1 },
  };
}

function contactDots(
  map: MapView,
  { track: { times }, poses }: Placement,
  places: readonly Vector[],
  theme: Theme,
): Dots {
  const origin = originOf(map);
  const length = map.keyframes.reduce(
    (total, { points, isExcluded }) => total + (isExcluded ? 0 : 1.5 * points.length),
    0,
  );
  const [positions, colour] = [new Float32Array(length), new Float32Array(length)];
  let next = 0;
  map.keyframes.forEach(({ points, timeS, isExcluded }, index) => {
    if (isExcluded) return;
    const [x, y, z] = places[index];
    const [cos, sin] = [Math.cos(poses[index].yaw), Math.sin(poses[index].yaw)];
    const tint = timeColour((timeS - times[0]) / (times[times.length - 1] - times[0]), theme);
    for (let at = 0; at < points.length; at += 2, next += 3) {
      positions[next] = x - origin[0] + cos * points[at] - sin * points[at + 1];
      positions[next + 1] = y - origin[1] + sin * points[at] + cos * points[at + 1];
      positions[next + 2] = z;
      colour[next] = tint[0];
      colour[next + 1] = tint[1];
      colour[next + 2] = tint[2];
    }
  });
  return {
    kind: 'dots',
    positions,
    colour,
    sizePx: map.sonar.isSideScan ? 5 : map.landmarks ? 2.5 : 1.5,
    opacity: 0.9,
    fadeScale: map.sonar.isSideScan || map.landmarks ? undefined : (0.8 * map.sonar.maxRangeM) / Math.sqrt(length),
  };
}

export function boundsOf(
  shown: readonly PlacedLayers[],
  origin: Vector,
  mosaic?: MosaicView,
  others: readonly Layer[] = [],
): Bounds {
  const [low, high] = [0, 1].map((side): Vector => {
    const edge = (axis: number): number => {
      const values = shown.flatMap(({ points, track }) => [
        ...quantileOf(points.positions, axis, side === 0 ? 1 - FRAMED_SHARE : FRAMED_SHARE),
        ...quantileOf(track.positions, axis, side),
      ]);
      values.push(...others.flatMap(({ positions }) => quantileOf(positions, axis, side)));
      return origin[axis] + (side === 0 ? Math.min(...values) : Math.max(...values));
    };
    return [edge(0), edge(1), edge(2)];
  });
  if (!mosaic) return { min: low, max: high };
  const { left, top, cellM, width, height } = mosaic.grid;
  return {
    min: [Math.min(low[0], left), Math.min(low[1], top - height * cellM), low[2]],
    max: [Math.max(high[0], left + width * cellM), Math.max(high[1], top), high[2]],
  };
}
