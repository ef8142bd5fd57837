import { computed, type ComputedRef } from 'vue';
import type { ConstraintKind, MapView, Placement } from '../../electron/engine/api/types';
import { useAppearance } from '../stores/appearance';
import type { Drawing, Layer, Lines } from '../viewport/drawing';
import type { Bounds } from '../viewport/view';
import { boundsOf, constraintLines, originOf, placedLayers } from './map-layers';
import { useMapOptions } from './map-options';

export interface MapDrawing {
  drawing: ComputedRef<Drawing>;
  bounds: ComputedRef<Bounds>;
  /** The track that each pane is placed by. */
  placements: ComputedRef<Placement[]>;
}

export function useMapDrawing(map: () => MapView): MapDrawing {
  const options = useMapOptions();
  const appearance = useAppearance();
  const before = computed(() =>
    placedLayers(map(), map().reckoned, appearance.colours('track-reckoned'), appearance.theme),
  );
  const after = computed(() =>
    placedLayers(map(), map().corrected, appearance.colours('track-corrected'), appearance.theme),
  );
  const constraints = computed(() => {
    const crowdedOpacity = Math.min(
      0.6,
      2.5 / Math.sqrt(map().constraints.filter(({ kind }) => kind === 'loop').length),
    );
    const accepted = (kind: ConstraintKind, sizePx: number, opacity: number): Lines =>
      constraintLines(map(), (edge) => edge.accepted && edge.kind === kind, {
        colour: appearance.colours(`kind-${kind}`),
        sizePx,
        opacity,
      });
    return {
      odometry: accepted('odometry', 5, 0.9),
      scan: accepted('scan', 3, 1),
      loop: accepted('loop', 1, crowdedOpacity),
      rejected: constraintLines(map(), (edge) => !edge.accepted, {
        colour: appearance.colours('kind-rejected'),
        sizePx: 1,
        opacity: crowdedOpacity,
      }),
    };
  });
  const sides = computed(() => (options.comparison === 'both' ? (['before', 'after'] as const) : [options.comparison]));

  function paneOf(side: 'before' | 'after'): Drawing['panes'][number] {
    const { layers } = options;
    const wanted: [boolean, Layer][] =
      side === 'before'
        ? [
            [layers.points, before.value.points],
            [layers.reckoned, before.value.track],
            [layers.keyframes, before.value.keyframes],
          ]
        : [
            [layers.rejected, constraints.value.rejected],
            [layers.loop, constraints.value.loop],
            [layers.points, after.value.points],
            [layers.reckoned && options.comparison === 'after', before.value.track],
            [layers.odometry, constraints.value.odometry],
            [layers.corrected, after.value.track],
            [layers.scan, constraints.value.scan],
            [layers.keyframes, after.value.keyframes],
          ];
    return {
      title: side === 'before' ? 'Dead reckoning' : 'Corrected by SLAM',
      layers: wanted.flatMap(([shown, layer]) => (shown ? [layer] : [])),
    };
  }

  return {
    drawing: computed(() => ({ origin: originOf(map()), panes: sides.value.map(paneOf) })),
    // Of both, so that nothing jumps when the two are blinked.
    bounds: computed(() => boundsOf([before.value, after.value], originOf(map()))),
    placements: computed(() => sides.value.map((side) => (side === 'before' ? map().reckoned : map().corrected))),
  };
}
