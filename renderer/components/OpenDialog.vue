<script setup lang="ts">
import { useSessionStorage } from '@vueuse/core';
import { ref } from 'vue';
import { useDialogs } from '../stores/dialogs';
import { useProject } from '../stores/project';
import FolderBrowser from './FolderBrowser.vue';
import ModalDialog from './ModalDialog.vue';

const project = useProject();
const dialogs = useDialogs();
const lastFolder = useSessionStorage('folder', project.info?.workingFolder ?? '');
const path = ref(lastFolder.value);

async function open(chosen: string): Promise<void> {
  dialogs.dismiss();
  // A file manager's "copy as path" adds quotes.
  await project.open([chosen.trim().replace(/^"(.*)"$/, '$1')]);
}
</script>

<template>
  <ModalDialog title="Open a recording or a project" @close="dialogs.dismiss()">
    <p v-if="dialogs.droppedName">
      A browser does not say where a dropped file lies. Find “{{ dialogs.droppedName }}” here, or paste its path.
    </p>
    <FolderBrowser v-model="path" label="Path" @choose="open" @listed="lastFolder = $event.path" />
    <template #actions>
      <span class="muted grow">A mission folder, ROS, Oculus, ARIS, XTF or a project</span>
      <button type="button" class="button" @click="dialogs.dismiss()">Cancel</button>
      <button type="button" class="button primary" :disabled="!path.trim()" @click="open(path)">Open</button>
    </template>
  </ModalDialog>
</template>
