import { computed, type ComputedRef } from 'vue';
import type { MapView, Placement } from '../../electron/engine/api/types';
import { useAppearance } from '../stores/appearance';
import { useProject } from '../stores/project';
import type { Drawing, Layer } from '../viewport/drawing';
import { stacked } from '../viewport/tool';
import { mosaicOf } from '../viewport/use-mosaic';
import { landmarkLayers } from './landmark-layers';
import { boundsOf, originOf, placedLayers } from './map-layers';
import { useMapOptions } from './map-options';
import { type MapLayers, useMapLayers } from './use-map-layers';

export interface MapDrawing extends Pick<MapLayers, 'bounds' | 'picture'> {
  drawing: ComputedRef<Drawing>;
  /** The track that each pane is placed by. */
  placements: ComputedRef<Placement[]>;
}

export function useMapDrawing(map: () => MapView): MapDrawing {
  const options = useMapOptions();
  const project = useProject();
  const appearance = useAppearance();
  const before = computed(() =>
    placedLayers(map(), map().reckoned, appearance.colours('track-reckoned'), appearance.theme),
  );
  const { corrected: after, constraints, ellipses, overhead, mosaic } = useMapLayers(map);
  const landmarks = computed(() => landmarkLayers(map(), appearance.colours));
  const sides = computed(() => (options.comparison === 'both' ? (['before', 'after'] as const) : [options.comparison]));

  function paneOf(side: 'before' | 'after'): Drawing['panes'][number] {
    const { layers } = options;
    const wanted: [boolean, Layer | Layer[]][] =
      side === 'before'
        ? [
            [layers.points || map().landmarks !== undefined, before.value.points],
            [layers.reckoned, before.value.track],
            [layers.keyframes, before.value.keyframes],
          ]
        : [
            [layers.rejected, constraints.value.rejected],
            [layers.loop, constraints.value.loop],
            [layers.landmark, constraints.value.landmark],
            [layers.points, after.value.points],
            [layers.uncertainty, ellipses.value],
            [layers.fix, constraints.value.fix],
            [layers.reckoned && options.comparison === 'after', before.value.track],
            [layers.odometry, constraints.value.odometry],
            [layers.corrected, after.value.track],
            [layers.scan, constraints.value.scan],
            [layers.overhead, constraints.value.overhead],
            [layers.arcs, landmarks.value.arcs],
            [layers.ellipsoids, landmarks.value.ellipsoids],
            [layers.places, landmarks.value.places],
            [layers.keyframes, after.value.keyframes],
          ];
    return {
      title:
        side === 'before'
          ? 'Dead reckoning'
          : project.vehicle?.result?.isCorrected
            ? 'Corrected by SLAM'
            : 'Not corrected: no match',
      layers: wanted.flatMap(([shown, layer]) => (shown ? layer : [])),
    };
  }

  return {
    drawing: computed(() => ({ origin: originOf(map()), panes: sides.value.map(paneOf) })),
    // Of both, so that nothing jumps when the two are blinked.
    bounds: computed(() =>
      boundsOf([before.value, after.value], originOf(map()), mosaicOf(map()), [
        landmarks.value.arcs,
        landmarks.value.places,
      ]),
    ),
    // The mosaic is drawn on the corrected track, and would not fit dead reckoning.
    picture: computed(() => {
      const under = mosaic.value;
      return stacked(
        overhead.value,
        under &&
          ((context, screenFromWorld, size, pane) => {
            if (sides.value[pane] === 'after') under(context, screenFromWorld, size, pane);
          }),
      );
    }),
    placements: computed(() => sides.value.map((side) => (side === 'before' ? map().reckoned : map().corrected))),
  };
}
