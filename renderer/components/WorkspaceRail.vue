<script setup lang="ts">
import {
  Boxes,
  ClipboardCheck,
  FileSearch,
  FileText,
  Link2,
  Map as MapIcon,
  Satellite,
  Ship,
  Waves,
} from '@lucide/vue';
import { useProject } from '../stores/project';

const project = useProject();

const WORKSPACES = [
  { id: 'recording', name: 'Recording', icon: FileSearch },
  { id: 'map', name: 'Map', icon: MapIcon },
  { id: 'loops', name: 'Loops', icon: Link2 },
  { id: 'compare', name: 'Compare', icon: Boxes },
  { id: 'overhead', name: 'Overhead', icon: Satellite },
  { id: 'side-scan', name: 'Side-scan', icon: Waves },
  { id: 'fleet', name: 'Fleet', icon: Ship },
  { id: 'review', name: 'Review', icon: ClipboardCheck },
  { id: 'report', name: 'Report', icon: FileText },
] as const;
</script>

<template>
  <nav aria-label="Workspaces">
    <button
      v-for="{ id, name, icon } in WORKSPACES"
      :key="id"
      type="button"
      class="list-item"
      :aria-pressed="project.workspace === id"
      :disabled="id !== 'recording' && !project.map"
      :title="id === 'recording' || project.map ? undefined : 'Process the recording first'"
      @click="project.workspace = id"
    >
      <component :is="icon" aria-hidden="true" /> {{ name }}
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
