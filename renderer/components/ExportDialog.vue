<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { ProjectView } from '../../electron/engine/api/types';
import { api, type AppInfo } from '../api/client';
import { useDialogs } from '../stores/dialogs';
import { useJob } from '../stores/job';
import { useNotices } from '../stores/notices';
import { useProject } from '../stores/project';
import FolderBrowser from './FolderBrowser.vue';
import ModalDialog from './ModalDialog.vue';

const props = defineProps<{ info: AppInfo; view: ProjectView }>();
const project = useProject();
const dialogs = useDialogs();
const { desktop } = window;

const chosen = ref(props.info.exports[0]);
const extension = ref('');
const name = ref('');
const folder = ref(props.view.folder);
const separator = props.view.folder.includes('/') ? '/' : '\\';
const withExtension = (path: string): string =>
  path.toLowerCase().endsWith(extension.value) ? path : path + extension.value;
const target = computed(() => withExtension(`${folder.value.replace(/[\\/]$/, '')}${separator}${name.value}`));
/** A file that the operator has been warned is already there. */
const taken = ref<string>();
const lacksGeoreference = computed(
  () => chosen.value.formats[extension.value].geographic && !project.map?.georeference,
);

watch(
  chosen,
  ({ formats }) => (extension.value = extension.value in formats ? extension.value : Object.keys(formats)[0]),
  { immediate: true, flush: 'sync' },
);
watch(
  [chosen, extension],
  ([{ what }], before) => {
    const stem = before[0]?.what === what ? name.value.replace(/\.[^.]*$/, '') : what;
    name.value = stem + extension.value;
  },
  { immediate: true },
);

async function save(): Promise<void> {
  if (lacksGeoreference.value || !name.value.trim()) return;
  const given = desktop ? await desktop.chooseToSave(target.value) : target.value;
  if (!given) return;
  const to = withExtension(given);
  // The system's own dialog has already asked about the name that it gave.
  const overwrite = taken.value === to || (desktop !== undefined && to === given);
  const response = await api.project.export.$post({
    json: { what: chosen.value.what, to, vehicle: project.vehicle?.name, overwrite },
  });
  if (!(await response.json()).started) {
    taken.value = to;
    return;
  }
  dialogs.dismiss();
  if (await useJob().run()) useNotices().tell(`Exported to ${to}`);
}
</script>

<template>
  <ModalDialog title="Export" @close="dialogs.dismiss()">
    <fieldset class="kinds" aria-label="What to export">
      <label
        v-for="kind in info.exports.filter(({ solid }) => !solid || project.solid)"
        :key="kind.what"
        class="row kind"
      >
        <input v-model="chosen" type="radio" name="what" :value="kind" :autofocus="kind.what === chosen.what" />
        <span class="title">{{ kind.title }}</span>
        <span class="muted">{{ kind.description }}</span>
      </label>
    </fieldset>
    <div class="row">
      <label class="row">
        <span class="muted">Format</span>
        <select v-model="extension" class="field" aria-label="Format">
          <option v-for="({ label }, key) in chosen.formats" :key="key" :value="key">{{ label }} ({{ key }})</option>
        </select>
      </label>
      <label v-if="!desktop" class="row grow">
        <span class="muted">File name</span>
        <input v-model="name" class="field grow" spellcheck="false" @keydown.enter="save" />
      </label>
    </div>
    <p v-if="lacksGeoreference" class="caution">{{ info.notGeoreferenced }}</p>
    <FolderBrowser v-if="!desktop" v-model="folder" label="Folder" folders-only />
    <template #actions>
      <span class="grow caution" role="status">{{
        taken === target || (desktop && taken) ? 'A file of that name is already there.' : ''
      }}</span>
      <button type="button" class="button" @click="dialogs.dismiss()">Cancel</button>
      <button type="button" class="button primary" :disabled="lacksGeoreference || !name.trim()" @click="save">
        {{ taken === target ? 'Replace' : desktop ? 'Export…' : 'Export' }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.kind {
  padding: 2px 0;
}

.title {
  width: 116px;
  font-weight: 500;
}
</style>
