import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { MapView, Overrides, ProjectView, SampleId, SolidView } from '../../electron/engine/api/types';
import { api, type AppInfo, fetchMap, fetchSolid } from '../api/client';
import { useJob } from './job';

export type Workspace = 'recording' | 'map' | 'compare';

/** All that the operator can change in a project. */
export interface Edits {
  settings: Overrides;
  vehicles: Pick<ProjectView['vehicles'][number], 'corrections' | 'truth'>[];
}

/** What is open, as the engine has it. Every view is derived from this. */
export const useProject = defineStore('project', () => {
  const job = useJob();
  const info = shallowRef<AppInfo>();
  const view = shallowRef<ProjectView>();
  const map = shallowRef<MapView>();
  const solid = shallowRef<SolidView>();
  const vehicleIndex = ref(0);
  const workspace = ref<Workspace>('recording');
  const vehicle = computed(() => view.value?.vehicles[vehicleIndex.value]);

  async function refresh(index = vehicleIndex.value): Promise<void> {
    const { project } = await (await api.project.$get()).json();
    const next = project ?? undefined;
    const nextMap = next?.vehicles[index].result && (await fetchMap(index));
    const nextSolid = nextMap && !next.vehicles[index].flat ? await fetchSolid(index) : undefined;
    [view.value, map.value, solid.value, vehicleIndex.value] = [next, nextMap, nextSolid, index];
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

  async function open(paths: string[]): Promise<void> {
    if (paths.length > 0 && (await job.run(() => api.open.$post({ json: { paths } })))) await arrive();
  }

  async function openSample(id: SampleId): Promise<void> {
    if (await job.run(() => api.sample.$post({ json: { id } }))) await arrive();
  }

  async function process(json: Edits): Promise<boolean> {
    if (!(await job.run(() => api.project.process.$post({ json })))) return false;
    await refresh();
    if (workspace.value === 'recording') workspace.value = 'map';
    return true;
  }

  async function close(): Promise<void> {
    // The views go first, so that none asks the engine for a project that is no longer there.
    if (!job.status) view.value = undefined;
    await api.project.$delete();
    await arrive();
  }

  return {
    info,
    view,
    map,
    solid,
    vehicle,
    vehicleIndex,
    workspace,
    start,
    open,
    openSample,
    process,
    close,
    showVehicle: refresh,
  };
});
