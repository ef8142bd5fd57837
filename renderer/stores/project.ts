import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { changedMap } from '../../electron/engine/api/helpers';
import type { Edits, MapView, Placement, ProjectView, SampleId, SolidView } from '../../electron/engine/api/types';
import { api, type AppInfo, fetchMap, fetchSolid, solveAgain } from '../api/client';
import { useJob } from './job';

export type Workspace = 'recording' | 'map' | 'loops' | 'compare' | 'overhead' | 'review' | 'report';

/** Edits that are saved as they are made, without a job. */
export type QuickEdits = Omit<Edits, 'settings' | 'overhead'>;

function patched<T extends object>(before: T, changes: object = {}): T {
  return {
    ...before,
    ...Object.fromEntries(
      Object.entries(changes).map(([name, value]: [string, unknown]) => [name, value ?? undefined]),
    ),
  };
}

/** What is open, as the engine has it. Every view is derived from this. */
export const useProject = defineStore('project', () => {
  const job = useJob();
  const info = shallowRef<AppInfo>();
  const view = shallowRef<ProjectView>();
  const map = shallowRef<MapView>();
  /** The track before the last edit of a constraint. */
  const ghost = shallowRef<Placement>();
  const solid = shallowRef<SolidView>();
  const vehicleIndex = ref(0);
  const workspace = ref<Workspace>('recording');
  const vehicle = computed(() => view.value?.vehicles[vehicleIndex.value]);
  const unsaved = ref(0);
  let saving: Promise<unknown> = Promise.resolve();

  async function refresh(index = vehicleIndex.value): Promise<void> {
    const awaited = saving;
    await awaited;
    const next = (await (await api.project.$get()).json()).project;
    const nextMap = next?.vehicles[index].result && (await fetchMap(index));
    const nextSolid = nextMap && !next.vehicles[index].flat ? await fetchSolid(index) : undefined;
    // An edit that was made meanwhile is not in this answer.
    if (awaited !== saving) return refresh(index);
    if (index !== vehicleIndex.value || next?.folder !== view.value?.folder) ghost.value = undefined;
    [view.value, map.value, solid.value, vehicleIndex.value] = [next ?? undefined, nextMap, nextSolid, index];
  }

  async function loadInfo(): Promise<void> {
    info.value = await (await api.app.$get()).json();
  }

  async function arrive(): Promise<void> {
    await loadInfo();
    await refresh(0);
    workspace.value = map.value ? 'map' : 'recording';
  }

  /** The engine may already be opening what was named on the command line, or working for a page that was reloaded. */
  async function start(): Promise<void> {
    await loadInfo();
    await job.run();
    await arrive();
  }

  /** A job, once the edits before it have been saved. */
  function runJob(request: () => Promise<unknown>): Promise<boolean> {
    return job.run(() => saving.then(request));
  }

  async function open(paths: string[]): Promise<void> {
    if (paths.length > 0 && (await runJob(() => api.open.$post({ json: { paths } })))) await arrive();
  }

  async function openSample(id: SampleId): Promise<void> {
    if (await runJob(() => api.sample.$post({ json: { id } }))) await arrive();
  }

  /** Runs a job that changes the project, and shows its result. */
  async function change(request: () => Promise<unknown>): Promise<boolean> {
    if (!(await runJob(request))) return false;
    ghost.value = undefined;
    await refresh();
    if (workspace.value === 'recording') workspace.value = 'map';
    return true;
  }

  /** Shows the edits at once and saves them in order. With `solve`, the track then follows them. */
  function save(json: QuickEdits, solve: boolean): Promise<void> {
    const { vehicles = [], ...fields } = json;
    view.value &&= {
      ...patched(view.value, fields),
      vehicles: view.value.vehicles.map((each, at) => patched(each, vehicles.at(at))),
    };
    unsaved.value++;
    const saved = saving.then(async () => {
      await api.project.$patch({ json });
      if (solve) await solveTrack();
    });
    saving = saved.catch(() => undefined).finally(() => unsaved.value--);
    return saved;
  }

  async function solveTrack(): Promise<void> {
    await job.stopBackground();
    const [index, before] = [vehicleIndex.value, map.value];
    const answer = await solveAgain(index);
    // A job that has come in between asks for everything again.
    if (!view.value || !before || before !== map.value || job.status) return;
    const vehicles = view.value.vehicles.with(index, { ...view.value.vehicles[index], result: answer.result });
    [ghost.value, map.value, view.value] = [
      before.corrected,
      changedMap(before, answer.change),
      { ...view.value, vehicles },
    ];
  }

  async function close(): Promise<void> {
    await saving;
    await job.stopBackground();
    // The views go first, so that none asks the engine for a project that is no longer there.
    if (!job.status) view.value = undefined;
    await api.project.$delete();
    await arrive();
  }

  return {
    info,
    view,
    map,
    ghost,
    solid,
    vehicle,
    vehicleIndex,
    workspace,
    isSaving: computed(() => unsaved.value > 0),
    saved: (): Promise<unknown> => saving,
    start,
    open,
    openSample,
    change,
    save,
    refresh,
    close,
  };
});
