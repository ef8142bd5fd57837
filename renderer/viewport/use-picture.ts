import { LRUCache } from 'lru-cache';
import { computed, type ComputedRef, ref } from 'vue';
import { boxOf, clamp, composeAffine, invertAffine, scaleOf, transformRing } from '../../electron/engine/api/helpers';
import type { Affine, Box, TilesView } from '../../electron/engine/api/types';
import { useProject } from '../stores/project';
import type { Underlay } from './tool';

const tiles = new LRUCache<string, HTMLImageElement>({ max: 300 });
/** Read while painting, so that a tile's arrival paints again. */
const arrivals = ref(0);

/** Undefined until it has arrived. */
function tileAt(address: string, fetch: boolean): HTMLImageElement | undefined {
  let image = tiles.get(address);
  if (!image && fetch) {
    image = Object.assign(new Image(), { src: address, onload: () => arrivals.value++ });
    tiles.set(address, image);
  }
  return image?.naturalWidth && image.complete ? image : undefined;
}

/** What a pane shows, in the coordinates that the transform starts from. */
export function boxInView(screenFromLocal: Affine, { width, height }: { width: number; height: number }): Box {
  return boxOf([transformRing(invertAffine(screenFromLocal), [0, 0, width, 0, width, height, 0, height])]);
}

/** The level that matches the screen, over whatever coarser tiles are at hand, so that nothing blinks while they load. */
function paintTiles(
  context: CanvasRenderingContext2D,
  { key, width, height, levels, side }: TilesView,
  screenFromPixel: Affine,
  seen: Box,
): number {
  const wanted = clamp(Math.round(-Math.log2(scaleOf(screenFromPixel) * devicePixelRatio) - 0.2), 0, levels - 1);
  context.transform(...screenFromPixel);
  for (let level = levels - 1; level >= wanted; level--) {
    const span = side * 2 ** level;
    for (let row = Math.floor(Math.max(0, seen.minY) / span); row * span < Math.min(height, seen.maxY); row++) {
      for (
        let column = Math.floor(Math.max(0, seen.minX) / span);
        column * span < Math.min(width, seen.maxX);
        column++
      ) {
        const tile = tileAt(
          `/api/project/overhead/tiles/${key}/${level}/${column}/${row}`,
          level === wanted || level === levels - 1,
        );
        const [x, y] = [column * span, row * span];
        if (tile) context.drawImage(tile, x, y, Math.min(span, width - x), Math.min(span, height - y));
      }
    }
  }
  return arrivals.value;
}

/** The overhead picture as an underlay, veiled by the canvas's colour; undefined if there is none to show. */
export function usePicture(
  worldFromPixel: () => Affine | undefined,
  veil: () => number,
): ComputedRef<Underlay | undefined> {
  const project = useProject();
  // Apart, so that an edit of anything else in the project does not paint the picture again.
  const shown = computed(() => project.view?.tiles);
  return computed(() => {
    const [pyramid, placed] = [shown.value, worldFromPixel()];
    if (typeof pyramid !== 'object' || !placed) return undefined;
    return (context, screenFromWorld, size) => {
      const screenFromPixel = composeAffine(screenFromWorld, placed);
      context.save();
      paintTiles(context, pyramid, screenFromPixel, boxInView(screenFromPixel, size));
      context.globalCompositeOperation = 'destination-out';
      context.fillStyle = `rgb(0 0 0 / ${veil()})`;
      context.fillRect(-1, -1, pyramid.width + 2, pyramid.height + 2);
      context.restore();
    };
  });
}
