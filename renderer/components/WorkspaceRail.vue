<script setup lang="ts">
import { FileSearch, Map as MapIcon } from '@lucide/vue';
import { useProject } from '../stores/project';

const project = useProject();
</script>

<template>
  <nav aria-label="Workspaces">
    <button
      type="button"
      class="list-item"
      :aria-pressed="project.workspace === 'recording'"
      @click="project.workspace = 'recording'"
    >
      <FileSearch aria-hidden="true" /> Recording
    </button>
    <button
      type="button"
      class="list-item"
      :aria-pressed="project.workspace === 'map'"
      :disabled="!project.map"
      :title="project.map ? undefined : 'Process the recording to see its map'"
      @click="project.workspace = 'map'"
    >
      <MapIcon aria-hidden="true" /> Map
    </button>
  </nav>
</template>

<style scoped>
nav {
  display: grid;
  align-content: start;
  gap: 2px;
  width: 68px;
  padding: 6px 3px;
  border-right: 1px solid var(--border);
}

.list-item {
  flex-direction: column;
  gap: 3px;
  padding: 9px 0 7px;
  color: var(--text-muted);
  font-size: 11px;
}

.list-item svg {
  width: 19px;
  height: 19px;
}
</style>
