import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Overrides, SettingField, SettingValue } from '../../electron/engine/api/types';
import { type Edits, useProject } from './project';

function same(a: Overrides, b: Overrides): boolean {
  return Object.keys({ ...a, ...b }).every((key) => a[key] === b[key]);
}

/** The operator's changes to the project: the settings as they are being edited, and the history of all that was run. */
export const useEdits = defineStore('edits', () => {
  const project = useProject();
  const applied = computed((): Edits => ({
    settings: project.view?.settings ?? {},
    vehicles: project.view?.vehicles.map(({ corrections, truth }) => ({ corrections, truth })) ?? [],
  }));
  const draft = ref<Overrides>({});
  const past = shallowRef<Edits[]>([]);
  const future = shallowRef<Edits[]>([]);
  const isEdited = computed(() => !same(draft.value, applied.value.settings));

  watch(
    () => JSON.stringify([project.view?.folder, applied.value.settings]),
    () => (draft.value = { ...applied.value.settings }),
    { immediate: true },
  );
  watch(
    () => project.view?.folder,
    () => ([past.value, future.value] = [[], []]),
  );

  function set({ key, default: usual }: SettingField, value: SettingValue): void {
    const others = Object.entries(draft.value).filter(([other]) => other !== key);
    draft.value = Object.fromEntries(value === usual ? others : [...others, [key, value]]);
  }

  async function commit(changes: Partial<Edits>, isChange: boolean): Promise<void> {
    const before = applied.value;
    if ((await project.process({ ...before, ...changes })) && isChange)
      [past.value, future.value] = [[...past.value, before], []];
  }

  function changeVehicle(changes: Partial<Edits['vehicles'][number]>): Promise<void> {
    return commit(
      {
        vehicles: applied.value.vehicles.map((vehicle, at) =>
          at === project.vehicleIndex ? { ...vehicle, ...changes } : vehicle,
        ),
      },
      true,
    );
  }

  async function travel(from: typeof past, to: typeof past): Promise<void> {
    const [before, wanted] = [applied.value, from.value.at(-1)];
    if (wanted && (await project.process(wanted)))
      [from.value, to.value] = [from.value.slice(0, -1), [...to.value, before]];
  }

  return {
    draft,
    isEdited,
    set,
    run: () => commit({ settings: draft.value }, isEdited.value),
    changeVehicle,
    canUndo: computed(() => past.value.length > 0),
    canRedo: computed(() => future.value.length > 0),
    undo: () => travel(past, future),
    redo: () => travel(future, past),
  };
});
