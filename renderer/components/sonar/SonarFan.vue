<script setup lang="ts">
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { computed, useTemplateRef, watchEffect } from 'vue';
import { drawFan, fanAspect, fanBox, type FanPicture, type FanShape } from './draw-fan';

const props = defineProps<{ shape: FanShape; picture?: FanPicture; label: string; hideContacts?: boolean }>();
const canvas = useTemplateRef<HTMLCanvasElement>('canvas');
const { width } = useElementSize(useTemplateRef('screen'));
const { pixelRatio } = useDevicePixelRatio();
const aspect = computed(() => fanAspect(props.shape));

watchEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context || width.value === 0) return;
  context.canvas.width = Math.round(width.value * pixelRatio.value);
  context.canvas.height = Math.round(context.canvas.width / aspect.value);
  drawFan(context, props.shape, props.picture, !props.hideContacts);
});
</script>

<template>
  <div ref="screen" class="screen" :style="{ aspectRatio: aspect }">
    <canvas ref="canvas" role="img" :aria-label="label" />
    <!-- In metres from the sonar: x to starboard and y astern. -->
    <svg :viewBox="fanBox(shape)"><slot /></svg>
  </div>
</template>

<style scoped>
.screen {
  position: relative;
  overflow: hidden;
  border-radius: var(--radius);
  background: var(--sonar-background);
}

canvas,
svg {
  position: absolute;
  width: 100%;
  height: 100%;
}
</style>
