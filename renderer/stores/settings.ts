import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { Overrides, SettingField, SettingValue } from '../../electron/engine/api/types';
import { useProject } from './project';

function same(a: Overrides, b: Overrides): boolean {
  return Object.keys({ ...a, ...b }).every((key) => a[key] === b[key]);
}

/** The settings as they are being edited, and the history of those that were run. */
export const useSettings = defineStore('settings', () => {
  const project = useProject();
  const applied = computed(() => project.view?.settings ?? {});
  const draft = ref<Overrides>({});
  const past = ref<Overrides[]>([]);
  const future = ref<Overrides[]>([]);
  const isEdited = computed(() => !same(draft.value, applied.value));

  watch(applied, (settings) => (draft.value = { ...settings }), { immediate: true });
  watch(
    () => project.view?.folder,
    () => ([past.value, future.value] = [[], []]),
  );

  function set({ key, default: usual }: SettingField, value: SettingValue): void {
    const others = Object.entries(draft.value).filter(([other]) => other !== key);
    draft.value = Object.fromEntries(value === usual ? others : [...others, [key, value]]);
  }

  async function run(): Promise<void> {
    const [before, changed] = [applied.value, isEdited.value];
    if (!(await project.process(draft.value)) || !changed) return;
    past.value.push(before);
    future.value = [];
  }

  async function travel(from: Overrides[], to: Overrides[]): Promise<void> {
    const [before, wanted] = [applied.value, from.at(-1)];
    if (!wanted || !(await project.process(wanted))) return;
    from.pop();
    to.push(before);
  }

  return {
    draft,
    isEdited,
    set,
    run,
    canUndo: computed(() => past.value.length > 0),
    canRedo: computed(() => future.value.length > 0),
    undo: () => travel(past.value, future.value),
    redo: () => travel(future.value, past.value),
  };
});
