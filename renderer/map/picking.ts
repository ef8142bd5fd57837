import type { MapView, Placement } from '../../electron/engine/api/types';
import type { Project, Vector } from '../viewport/view';
import { keyframePositions } from './map-layers';

const PICK_RADIUS_PX = 24;

/** The keyframe nearest to a click, if one is near. */
export function keyframeAt(map: MapView, placement: Placement, point: Vector, project: Project): number | undefined {
  const [x, y] = project(point);
  const distances = keyframePositions(map, placement)
    .map(project)
    .map(([u, v]) => Math.hypot(u - x, v - y));
  const least = distances.reduce((a, b) => Math.min(a, b), PICK_RADIUS_PX);
  return least < PICK_RADIUS_PX ? distances.indexOf(least) : undefined;
}
