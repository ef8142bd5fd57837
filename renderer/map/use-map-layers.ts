import { computed, type ComputedRef } from 'vue';
import type { MapView } from '../../electron/engine/api/types';
import { useAppearance } from '../stores/appearance';
import { useProject } from '../stores/project';
import type { Lines } from '../viewport/drawing';
import type { Underlay } from '../viewport/tool';
import { usePicture } from '../viewport/use-picture';
import type { Bounds } from '../viewport/view';
import { constraintLayers, ellipseLines } from './constraint-layers';
import { boundsOf, originOf, type PlacedLayers, placedLayers } from './map-layers';
import { useMapOptions } from './map-options';

export interface MapLayers {
  corrected: ComputedRef<PlacedLayers>;
  constraints: ComputedRef<ReturnType<typeof constraintLayers>>;
  ellipses: ComputedRef<Lines>;
  bounds: ComputedRef<Bounds>;
  picture: ComputedRef<Underlay | undefined>;
}

/** Enough that the echoes stand out from any picture. */
const PICTURE_VEIL = 0.5;

/** The corrected map, as every workspace draws it. Each layer is made when it is first shown. */
export function useMapLayers(map: () => MapView): MapLayers {
  const appearance = useAppearance();
  const options = useMapOptions();
  const corrected = computed(() =>
    placedLayers(map(), map().corrected, appearance.colours('track-corrected'), appearance.theme),
  );
  return {
    corrected,
    constraints: computed(() => constraintLayers(map(), appearance.colours, useProject().maps)),
    ellipses: computed(() => ellipseLines(map(), appearance.colours('accent'))),
    bounds: computed(() => boundsOf([corrected.value], originOf(map()))),
    picture: usePicture(
      () => (options.layers.picture ? map().picture?.worldFromPixel : undefined),
      () => PICTURE_VEIL,
    ),
  };
}
