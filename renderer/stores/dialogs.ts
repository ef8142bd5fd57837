import { defineStore } from 'pinia';
import { ref } from 'vue';
import { useProject } from './project';

export const useDialogs = defineStore('dialogs', () => {
  const project = useProject();
  const shown = ref<'open' | 'export'>();

  const droppedName = ref<string>();

  /** The system's dialog in Electron; a browser cannot tell a file's path, so there it is our own. */
  async function chooseRecording(kind: 'file' | 'folder'): Promise<void> {
    if (window.desktop) await project.open(await window.desktop.chooseToOpen(kind));
    else shown.value = 'open';
  }

  function showExport(): void {
    if (project.map) shown.value = 'export';
  }

  function askWhereDropped(name: string | undefined): void {
    [shown.value, droppedName.value] = ['open', name];
  }

  function dismiss(): void {
    [shown.value, droppedName.value] = [undefined, undefined];
  }

  return { shown, droppedName, chooseRecording, askWhereDropped, showExport, dismiss };
});
