<script setup lang="ts">
import type { MapView } from '../../../electron/engine/api/types';
import SonarPanel from './SonarPanel.vue';
import WaterfallPanel from './WaterfallPanel.vue';

defineProps<{ map: MapView }>();
</script>

<template>
  <WaterfallPanel v-if="map.sonar.isSideScan && map.sideScan" :map="map" :view="map.sideScan" />
  <SonarPanel v-else :sonar="map.sonar" />
</template>
