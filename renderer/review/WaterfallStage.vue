<script setup lang="ts">
import { computed } from 'vue';
import type { MapView, SideScanView } from '../../electron/engine/api/types';
import SideScanWaterfall from '../components/sonar/SideScanWaterfall.vue';
import type { WaterfallPlace } from '../components/sonar/waterfall';
import { inWorld, marksOnWaterfall } from '../sidescan/geometry';
import { useSelection } from '../stores/selection';
import MarksOverlay from '../viewport/MarksOverlay.vue';
import { useMarks } from './marks';

const { map, view } = defineProps<{ map: MapView; view: SideScanView }>();
const marks = useMarks();
const selection = useSelection();
const shown = computed(() => [...selection.marks, ...marks.drafts]);

function click(place: WaterfallPlace, pixelM: number): void {
  if (marks.shape) marks.click(inWorld(map, view, place), 4 * pixelM, view.times[place.ping]);
}
</script>

<template>
  <SideScanWaterfall v-slot="{ at, pings }" :view="view" corrected :picking="marks.shape !== undefined" @pick="click">
    <MarksOverlay :marks="marksOnWaterfall(map, view, shown, pings, at)" />
  </SideScanWaterfall>
</template>
