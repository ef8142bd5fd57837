<script setup lang="ts">
import { Ruler, Scan } from '@lucide/vue';
import { ref, useTemplateRef } from 'vue';
import type { MapView, ResultSummary } from '../../electron/engine/api/types';
import IconButton from '../components/IconButton.vue';
import SegmentedControl from '../components/SegmentedControl.vue';
import SettingsForm from '../components/SettingsForm.vue';
import MissionTimeline from '../components/timeline/MissionTimeline.vue';
import { useClock } from '../stores/clock';
import { useShortcuts } from '../support/shortcuts';
import SceneViewport from '../viewport/SceneViewport.vue';
import type { Vector } from '../viewport/view';
import LayersPanel from './LayersPanel.vue';
import { keyframePositions } from './map-layers';
import { useMapOptions } from './map-options';
import MapInspector from './MapInspector.vue';
import MeasureOverlay from './MeasureOverlay.vue';
import { useMapDrawing } from './use-map-drawing';
import VehicleOverlay from './VehicleOverlay.vue';

const props = defineProps<{ map: MapView; result: ResultSummary }>();
const options = useMapOptions();
const clock = useClock();
const viewport = useTemplateRef<{ fit(): void }>('viewport');
const { drawing, bounds, placements } = useMapDrawing(() => props.map);
const panel = ref<'layers' | 'settings'>('layers');

const PICK_RADIUS_PX = 24;
const PANELS = [
  { value: 'layers', label: 'Layers' },
  { value: 'settings', label: 'Settings' },
] as const;
const COMPARISONS = [
  { value: 'before', label: 'Before', keys: 'B' },
  { value: 'after', label: 'After', keys: 'B' },
  { value: 'both', label: 'Side by side', keys: 'S' },
] as const;
const PROJECTIONS = [
  { value: 'plan', label: 'Plan', keys: 'V' },
  { value: '3d', label: '3D', keys: 'V' },
] as const;

function pick(pane: number, point: Vector, project: (point: Vector) => [number, number]): void {
  if (options.isMeasuring) {
    options.measureAt(point);
    return;
  }
  const [x, y] = project(point);
  const distances = keyframePositions(props.map, placements.value[pane])
    .map(project)
    .map(([u, v]) => Math.hypot(u - x, v - y));
  const least = distances.reduce((a, b) => Math.min(a, b), PICK_RADIUS_PX);
  if (least < PICK_RADIUS_PX) clock.goToKeyframe(distances.indexOf(least));
}

useShortcuts({
  b: () => (options.comparison = options.comparison === 'after' ? 'before' : 'after'),
  s: () => (options.comparison = 'both'),
  v: () => (options.projection = options.projection === 'plan' ? '3d' : 'plan'),
  f: () => viewport.value?.fit(),
  m: options.toggleMeasuring,
  escape: () => {
    if (options.isMeasuring) options.toggleMeasuring();
  },
});
</script>

<template>
  <div class="workspace">
    <aside class="panel" aria-label="Layers and settings">
      <div class="bar"><SegmentedControl v-model="panel" class="grow" label="Panel" :options="PANELS" /></div>
      <LayersPanel v-if="panel === 'layers'" :result="result" />
      <SettingsForm v-else />
    </aside>
    <main class="panel">
      <div class="bar">
        <SegmentedControl v-model="options.comparison" label="Comparison" :options="COMPARISONS" />
        <SegmentedControl v-model="options.projection" label="Projection" :options="PROJECTIONS" />
        <span class="grow muted small clipped hint">{{
          options.isMeasuring ? 'Click two points. Esc stops.' : ''
        }}</span>
        <IconButton
          :icon="Ruler"
          label="Measure"
          keys="M"
          :aria-pressed="options.isMeasuring"
          @click="options.toggleMeasuring()"
        />
        <IconButton :icon="Scan" label="Fit to the data" keys="F" @click="viewport?.fit()" />
      </div>
      <SceneViewport
        ref="viewport"
        v-slot="{ pane, project, cursor }"
        :drawing="drawing"
        :bounds="bounds"
        :tilted="options.projection === '3d'"
        :north-is-known="map.northIsKnown"
        :picking="options.isMeasuring"
        @pick="pick"
      >
        <VehicleOverlay :map="map" :placement="placements[pane]" :project="project" />
        <MeasureOverlay v-if="options.isMeasuring" :points="options.measured" :cursor="cursor" :project="project" />
      </SceneViewport>
    </main>
    <MapInspector :map="map" />
    <MissionTimeline class="timeline" :map="map" />
  </div>
</template>

<style scoped>
.workspace {
  display: grid;
  grid-template: minmax(0, 1fr) auto / 240px minmax(0, 1fr) clamp(280px, 21vw, 420px);
}

.panel {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  border-right: 1px solid var(--border);
}

.bar {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 6px 10px;
  border-bottom: 1px solid var(--border);
}

.hint {
  text-align: right;
}

.timeline {
  grid-column: 1 / -1;
}
</style>
