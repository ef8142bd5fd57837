import { checkOverrides, type Overrides, withoutDefaults } from '../../core/settings/overrides';
import type { SiteKind } from '../../core/simulation/harbour/sites';
import { InputError } from '../../core/support/errors';
import { Jobs } from './jobs';
import type { ExportRequest } from './operations/export';
import { saveProject, type Vehicle } from './project/project-file';
import { rememberProject } from './project/recents';
import type { PairView } from './views/pair-view';
import type { SolidView } from './views/solid-view';
import type { FrameView } from './views/frame-view';
import type { MapView, OpenProject, ProjectView } from './views/project-view';
import { TaskWorker } from './workers/task-worker';

/** What the app has open, and the work that is going on for it. The work itself is all in other threads. */
export class Session {
  readonly jobs = new Jobs();
  private current?: OpenProject;
  /** Apart from the jobs' thread, so that scrubbing goes on while one runs. */
  private readonly frames = new TaskWorker();

  get view(): ProjectView | undefined {
    return this.current?.view;
  }

  open(paths: string[]): void {
    this.jobs.start(async (report, signal) => this.adopt(await TaskWorker.once('open', paths, report, signal)));
  }

  openSample(id: SiteKind): void {
    this.jobs.start(async (report, signal) => this.adopt(await TaskWorker.once('sample', id, report, signal)));
  }

  /** Edits are saved with their result, so a run that fails or is cancelled changes nothing. */
  process(settings: Overrides, edits: readonly Pick<Vehicle, 'corrections' | 'truth'>[] = []): void {
    const before = this.required().project;
    const vehicles = before.vehicles.map((vehicle, at) =>
      at < edits.length ? { ...vehicle, corrections: edits[at].corrections, truth: edits[at].truth } : vehicle,
    );
    const project = { ...before, vehicles, settings: withoutDefaults(checkOverrides(settings)) };
    this.jobs.start(async (report, signal) => {
      const processed = await TaskWorker.once('process', project, report, signal);
      await saveProject(project);
      this.current = processed;
    });
  }

  export(request: ExportRequest): void {
    const { project } = this.required();
    this.jobs.start((report, signal) => TaskWorker.once('export', { project, request }, report, signal));
  }

  map(vehicle: number): MapView {
    const map = this.required().maps.at(vehicle);
    if (!map) throw new InputError('That vehicle has not been processed.');
    return map;
  }

  solid(vehicle: number): SolidView {
    const solid = this.required().solids.at(vehicle);
    if (!solid) throw new InputError('That vehicle has no 3D maps.');
    return solid;
  }

  frame(kind: 'frame' | 'pair', vehicle: number, frame: number): Promise<FrameView | PairView> {
    const { project } = this.required();
    if (vehicle >= project.vehicles.length) throw new InputError('There is no such vehicle.');
    return this.frames.run(kind, { project, vehicle, frame });
  }

  async close(): Promise<void> {
    this.jobs.requireIdle();
    this.current = undefined;
    await this.frames.retire();
  }

  private async adopt(opened: OpenProject): Promise<void> {
    await this.frames.retire();
    this.current = opened;
    await rememberProject(opened.project);
  }

  private required(): OpenProject {
    if (!this.current) throw new InputError('No project is open.');
    return this.current;
  }
}
