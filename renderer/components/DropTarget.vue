<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { ref } from 'vue';
import { useDialogs } from '../stores/dialogs';
import { useProject } from '../stores/project';

const project = useProject();
const dialogs = useDialogs();
const hovering = ref(false);

useEventListener(
  window,
  'dragenter',
  ({ dataTransfer }) => (hovering.value = dataTransfer?.types.includes('Files') ?? false),
);

async function drop({ dataTransfer }: DragEvent): Promise<void> {
  hovering.value = false;
  const { desktop } = window;
  if (desktop)
    await project.open([...(dataTransfer?.files ?? [])].map((file) => desktop.pathOfDropped(file)).filter(Boolean));
  else dialogs.askWhereDropped(dataTransfer?.files[0]?.name);
}
</script>

<template>
  <div v-if="hovering" class="drop" @dragover.prevent @dragleave="hovering = false" @drop.prevent="drop">
    <p>Drop a recording or a project to open it</p>
  </div>
</template>

<style scoped>
.drop {
  position: fixed;
  inset: 0;
  z-index: 3;
  display: grid;
  place-items: center;
  outline: 2px dashed var(--accent);
  outline-offset: -16px;
  background: color-mix(in srgb, var(--canvas) 88%, transparent);
  font-size: 18px;
}

p {
  pointer-events: none;
}
</style>
