import type { SiteKind } from '../../../core/simulation/harbour/sites';
import { type ExportRequest, exportFromProject } from '../operations/export';
import { projectFor } from '../operations/open';
import { type DetectedRun, detectRun, type FrameRun } from '../pipeline/contacts-stage';
import { stageProgress, type Report } from '../pipeline/report';
import type { Project } from '../project/project-file';
import { renderRun, type Simulation } from '../operations/simulate';
import { sightRun, type SightingRun, type Sightings } from '../pipeline/sightings-stage';
import { sampleProject } from '../samples';
import { type PairView, viewPair } from '../views/pair-view';
import type { Share } from './share-out';
import { type FrameRequest, type FrameView, viewFrame } from '../views/frame-view';
import { type OpenProject, viewProject } from '../views/project-view';

/** Everything that a worker thread can be asked to do. */
export const TASKS = {
  open: async (paths: string[], report: Report): Promise<OpenProject> =>
    viewProject(await projectFor(paths, { report }), false, { report }),

  sample: async (scenario: SiteKind, report: Report): Promise<OpenProject> =>
    viewProject(await sampleProject(scenario, { report }), true, { report }),

  process: (project: Project, report: Report): Promise<OpenProject> => viewProject(project, true, { report }),

  export: ({ project, request }: { project: Project; request: ExportRequest }, report: Report): Promise<void> =>
    exportFromProject(project, request, { report }),

  frame: (request: FrameRequest): Promise<FrameView> => viewFrame(request),

  pair: (request: FrameRequest): Promise<PairView> => viewPair(request),

  sight: (run: SightingRun, report: Report): Promise<Sightings> =>
    sightRun(run, stageProgress(report, 'Fusing the two sonars')),

  render: (run: { simulation: Simulation } & Share, report: Report): Promise<void> =>
    renderRun(run, stageProgress(report, 'Simulating')),

  detect: (run: FrameRun, report: Report): Promise<DetectedRun> =>
    detectRun(run, stageProgress(report, 'Detecting contacts')),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface TaskCall {
  id: number;
  name: TaskName;
  input: unknown;
}

export type TaskMessage = { id: number } & (
  | { kind: 'progress'; stage: string; fraction: number }
  | { kind: 'done'; output: unknown }
  | { kind: 'failed'; message: string; stack?: string; isInput: boolean }
);
