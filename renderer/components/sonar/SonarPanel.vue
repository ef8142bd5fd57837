<script setup lang="ts">
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { ref, shallowRef, useTemplateRef, watch, watchEffect } from 'vue';
import type { FrameView, MapView } from '../../../electron/engine/api/types';
import { fetchFrame } from '../../api/client';
import { useClock } from '../../stores/clock';
import { useProject } from '../../stores/project';
import { count } from '../../support/format';
import { drawFan, fanAspect } from './draw-fan';

const props = defineProps<{ sonar: MapView['sonar'] }>();
const project = useProject();
const clock = useClock();
const canvas = useTemplateRef<HTMLCanvasElement>('canvas');
const { width } = useElementSize(useTemplateRef('screen'));
const { pixelRatio } = useDevicePixelRatio();
const frame = shallowRef<FrameView>();
const problem = ref('');
const showContacts = ref(true);
let isLoading = false;

/** One request at a time, always for the latest moment, so that scrubbing never builds up a queue. */
async function load(): Promise<void> {
  if (isLoading) return;
  isLoading = true;
  const [wanted, sonar] = [clock.frame, props.sonar];
  try {
    [frame.value, problem.value] = [await fetchFrame(project.vehicleIndex, wanted), ''];
  } catch (error) {
    [frame.value, problem.value] = [undefined, (error as Error).message];
  }
  isLoading = false;
  if (wanted !== clock.frame || sonar !== props.sonar) await load();
}

watch([() => clock.frame, () => props.sonar], load, { immediate: true });

watchEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context || width.value === 0) return;
  context.canvas.width = Math.round(width.value * pixelRatio.value);
  context.canvas.height = Math.round(context.canvas.width / fanAspect(props.sonar));
  drawFan(context, props.sonar, frame.value, showContacts.value);
});
</script>

<template>
  <section class="stack" aria-label="Sonar">
    <div class="row">
      <h2 class="heading grow" :title="sonar.name">Sonar</h2>
      <label class="row small"><input v-model="showContacts" type="checkbox" /> Contacts</label>
    </div>
    <div ref="screen" class="screen" :style="{ aspectRatio: fanAspect(sonar) }">
      <canvas ref="canvas" role="img" aria-label="The sonar's view at this moment" />
    </div>
    <p v-if="problem" class="small problem">{{ problem }}</p>
    <p v-else class="row muted small figure">
      <span class="grow">Ping {{ count((frame?.frame ?? clock.frame) + 1) }} of {{ count(sonar.times.length) }}</span>
      <span v-if="frame">{{ count(frame.contacts.length / 2) }} contacts</span>
    </p>
  </section>
</template>

<style scoped>
.screen {
  overflow: hidden;
  border-radius: var(--radius);
  background: var(--sonar-background);
}

canvas {
  display: block;
  width: 100%;
}

.problem {
  color: var(--warning);
  overflow-wrap: anywhere;
}
</style>
