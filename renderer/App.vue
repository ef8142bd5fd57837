<script setup lang="ts">
import { useTitle } from '@vueuse/core';
import { defineAsyncComponent, onMounted } from 'vue';
import type { MenuCommand } from '../electron/engine/api/types';
import DropTarget from './components/DropTarget.vue';
import ExportDialog from './components/ExportDialog.vue';
import NoticeBar from './components/NoticeBar.vue';
import OpenDialog from './components/OpenDialog.vue';
import TitleBar from './components/TitleBar.vue';
import WorkspaceRail from './components/WorkspaceRail.vue';
import RecordingWorkspace from './recording/RecordingWorkspace.vue';
import { useDialogs } from './stores/dialogs';
import { useNotices } from './stores/notices';
import { useProject } from './stores/project';
import { useSettings } from './stores/settings';
import { useShortcuts } from './support/shortcuts';
import WelcomeScreen from './welcome/WelcomeScreen.vue';

const MapWorkspace = defineAsyncComponent(() => import('./map/MapWorkspace.vue'));

const project = useProject();
const dialogs = useDialogs();
const settings = useSettings();

useTitle(() => (project.view ? `${project.view.name} – Leadline` : 'Leadline'));

// In Electron, the menu has these two keys.
const browserKeys = window.desktop
  ? {}
  : { 'mod+o': () => dialogs.chooseRecording('file'), 'mod+e': dialogs.showExport };
useShortcuts({ ...browserKeys, 'mod+z': settings.undo, 'mod+shift+z': settings.redo });

const MENU_ACTIONS: Record<MenuCommand, () => unknown> = {
  'open-file': () => dialogs.chooseRecording('file'),
  'open-folder': () => dialogs.chooseRecording('folder'),
  export: dialogs.showExport,
  close: project.close,
  undo: settings.undo,
  redo: settings.redo,
};
window.desktop?.onMenu((command) => void Promise.resolve(MENU_ACTIONS[command]()).catch(useNotices().fail));

onMounted(async () => {
  // The token has become a cookie, and should not stay in the address bar.
  history.replaceState(null, '', location.pathname);
  await project.start();
});
</script>

<template>
  <div class="frame">
    <TitleBar />
    <div v-if="project.view && project.vehicle" class="body">
      <WorkspaceRail />
      <MapWorkspace
        v-if="project.workspace === 'map' && project.map && project.vehicle.result"
        :key="`${project.view.folder} ${project.vehicleIndex}`"
        :map="project.map"
        :result="project.vehicle.result"
      />
      <RecordingWorkspace v-else :vehicle="project.vehicle" :folder="project.view.folder" />
    </div>
    <WelcomeScreen v-else-if="project.info" :info="project.info" />
    <OpenDialog v-if="dialogs.shown === 'open'" />
    <ExportDialog
      v-if="dialogs.shown === 'export' && project.info && project.view"
      :info="project.info"
      :view="project.view"
    />
    <NoticeBar />
    <DropTarget />
  </div>
</template>

<style scoped>
.frame {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
}

.body {
  display: grid;
  grid-template: minmax(0, 1fr) / auto minmax(0, 1fr);
}
</style>
