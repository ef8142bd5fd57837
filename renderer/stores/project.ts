import { defineStore } from 'pinia';
import { computed, nextTick, ref, shallowRef } from 'vue';
import { changedMap } from '../../electron/engine/api/helpers';
import type {
  ConstraintView,
  Edits,
  Glimpse,
  MapView,
  Placement,
  ProjectView,
  SampleId,
  SolidView,
  Solved,
} from '../../electron/engine/api/types';
import {
  allAnswered,
  api,
  type AppInfo,
  EngineError,
  fetchGlimpse,
  fetchMap,
  fetchSolid,
  solveAgain,
} from '../api/client';
import { useJob } from './job';

export type Workspace =
  'recording' | 'map' | 'loops' | 'compare' | 'overhead' | 'side-scan' | 'fleet' | 'review' | 'report';

const RETRY_MS = 2000;

/** Edits that are saved as they are made, without a job. */
export type QuickEdits = Omit<Edits, 'settings' | 'overhead' | 'roster'>;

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
  /** Of every vehicle that has been processed. */
  const maps = shallowRef<(MapView | undefined)[]>([]);
  /** The track before the last edit of a constraint. */
  const ghost = shallowRef<Placement>();
  const solid = shallowRef<SolidView>();
  /** The first ping of a large recording that is still being opened. */
  const glimpse = shallowRef<Glimpse>();
  const vehicleIndex = ref(0);
  const workspace = ref<Workspace>('recording');
  const vehicle = computed(() => view.value?.vehicles[vehicleIndex.value]);
  const map = computed(() => maps.value.at(vehicleIndex.value));
  const unsaved = ref(0);
  const cannotSave = ref(false);
  /** The last one asked for. Loads overlap, and an older one may end later. */
  let wantedVehicle = 0;
  let retry = 0;
  let isClosing = false;
  let loading: Promise<unknown> = Promise.resolve();
  let saving: Promise<unknown> = Promise.resolve();

  function refresh(index = wantedVehicle, isArriving = false): Promise<void> {
    wantedVehicle = index;
    const done = load(isArriving);
    loading = done.catch(() => undefined);
    return done;
  }

  async function load(isArriving: boolean): Promise<void> {
    const awaited = saving;
    await awaited;
    const next = (await (await api.project.$get()).json()).project;
    const wantedIndex = (): number => Math.min(wantedVehicle, (next?.vehicles.length ?? 1) - 1);
    const index = wantedIndex();
    const [nextMaps, nextSolid] = await Promise.all([
      Promise.all((next?.vehicles ?? []).map(async ({ result }, at) => result && fetchMap(at))),
      !isArriving && next?.vehicles[index].result && !next.vehicles[index].flat ? fetchSolid(index) : undefined,
    ]);
    if (isClosing) return;
    // An edit that was made meanwhile, or a turn to another vehicle, is not in this answer.
    if (awaited !== saving || index !== wantedIndex()) return load(isArriving);
    wantedVehicle = index;
    if (index !== vehicleIndex.value || next?.folder !== view.value?.folder) ghost.value = undefined;
    [view.value, maps.value, solid.value, vehicleIndex.value] = [next ?? undefined, nextMaps, nextSolid, index];
    // In the same turn, or the workspace before would be drawn first.
    if (isArriving) workspace.value = map.value ? homeWorkspace() : 'recording';
  }

  async function loadInfo(): Promise<void> {
    info.value = await (await api.app.$get()).json();
  }

  function homeWorkspace(): Workspace {
    return maps.value.length > 1 ? 'fleet' : map.value?.sonar.isSideScan ? 'side-scan' : 'map';
  }

  async function arrive(): Promise<void> {
    await loadInfo();
    await refresh(0, true);
  }

  /** No project opens on its 3D maps, so they are fetched when they are first wanted. */
  function loadSolid(): Promise<void> {
    const asked = map.value?.sonar;
    const done = fetchSolid(vehicleIndex.value).then((first) => {
      if (map.value?.sonar === asked) solid.value ??= first;
    });
    loading = done.catch(() => undefined);
    return done;
  }

  /** The glimpse is shown until `opening` has ended, however it does. */
  async function withGlimpse(opening: (look: () => void) => Promise<void>): Promise<void> {
    let isOver = false;
    const show = (first?: Glimpse): unknown => isOver || (glimpse.value = first);
    await opening(() => void fetchGlimpse().then(show, () => undefined)).finally(() => {
      [isOver, glimpse.value] = [true, undefined];
    });
  }

  /** The engine may already be opening what was named on the command line, or working for a page that was reloaded. */
  async function start(): Promise<void> {
    await loadInfo();
    await withGlimpse(async (look) => {
      look();
      await job.run();
      await arrive();
    });
  }

  /** A job, once the edits before it have been saved. */
  function runJob(request: () => Promise<unknown>): Promise<boolean> {
    return job.run(() => saving.then(request));
  }

  async function mayLeave(): Promise<boolean> {
    await saving;
    if (cannotSave.value && !window.confirm('The latest changes could not be saved. Leave the project without them?'))
      return false;
    cannotSave.value = false;
    return true;
  }

  async function open(paths: string[]): Promise<void> {
    if (paths.length === 0 || !(await mayLeave())) return;
    await withGlimpse(async (look) => {
      if (await runJob(() => api.open.$post({ json: { paths } }).then(look))) await arrive();
    });
  }

  async function openSample(id: SampleId): Promise<void> {
    if ((await mayLeave()) && (await runJob(() => api.sample.$post({ json: { id } })))) await arrive();
  }

  /** Runs a job that changes the project, and shows its result. */
  async function change(request: () => Promise<unknown>): Promise<boolean> {
    if (!(await runJob(request))) return false;
    ghost.value = undefined;
    await refresh();
    if (!map.value) workspace.value = 'recording';
    else if (workspace.value === 'recording') workspace.value = homeWorkspace();
    return true;
  }

  /** The engine keeps what it could not write, so an empty edit is enough to try again. */
  async function write(json: QuickEdits): Promise<void> {
    clearTimeout(retry);
    try {
      await api.project.$patch({ json });
      cannotSave.value = false;
    } catch (error) {
      cannotSave.value = true;
      retry = window.setTimeout(() => view.value && void write({}).catch(() => undefined), RETRY_MS);
      throw error;
    }
  }

  /** An answer that comes after the operator has turned to another vehicle or project must not be applied there. */
  async function aboutVehicle<T>(question: () => Promise<T>): Promise<T> {
    const subject = (): string => `${view.value?.folder ?? ''} ${vehicleIndex.value}`;
    const asked = subject();
    const answer = await question();
    if (asked !== subject())
      throw new EngineError('The answer was about the vehicle that you have left, and was not applied.');
    return answer;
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
      await write(json);
      if (solve) await solveTrack();
    });
    saving = saved.catch(() => undefined).finally(() => unsaved.value--);
    return saved;
  }

  async function solveTrack(): Promise<void> {
    await job.stopBackground();
    const [index, before] = [vehicleIndex.value, maps.value];
    const answer = await solveAgain(index);
    // A job that has come in between asks for everything again.
    if (!view.value || before !== maps.value || job.status) return;
    const moved = (at: number): Omit<Solved, 'others'> | undefined =>
      at === index ? answer : answer.others.find(({ vehicle }) => vehicle === at);
    ghost.value = before[index]?.corrected;
    maps.value = before.map((each, at) => {
      const change = moved(at)?.change;
      return each && change ? changedMap(each, change) : each;
    });
    view.value = {
      ...view.value,
      vehicles: view.value.vehicles.map((each, at) => ({ ...each, result: moved(at)?.result ?? each.result })),
    };
  }

  async function close(): Promise<void> {
    if (!(await mayLeave())) return;
    // The views go first, so that none asks the engine for a project that is no longer there.
    isClosing = !job.status;
    if (isClosing) [view.value, maps.value] = [undefined, []];
    try {
      await Promise.all([job.stopBackground(), loading, nextTick()]);
      await allAnswered();
      await api.project.$delete();
    } finally {
      isClosing = false;
    }
    await arrive();
  }

  return {
    info,
    view,
    map,
    maps,
    /** The map that a constraint's `from` is a keyframe of, which for a link is another vehicle's. */
    mapAtFrom: ({ partner }: Pick<ConstraintView, 'partner'>) => maps.value.at(partner ?? vehicleIndex.value),
    ghost,
    glimpse,
    solid,
    vehicle,
    vehicleIndex,
    workspace,
    cannotSave,
    aboutVehicle,
    isSaving: computed(() => unsaved.value > 0),
    saved: (): Promise<unknown> => saving,
    start,
    open,
    openSample,
    runJob,
    change,
    save,
    refresh,
    loadSolid,
    close,
  };
});
