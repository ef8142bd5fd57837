import { join } from 'node:path';
import { type ExportRequest, exportFromProject } from '../operations/export';
import { projectFor } from '../operations/open';
import { type DetectedRun, detectRun, type FrameRun } from '../pipeline/contacts-stage';
import { stageProgress, type Report } from '../pipeline/report';
import type { Project } from '../project/project-file';
import { homeFolder } from '../project/recents';
import { type SampleId, writeSample } from '../samples';
import { type FrameRequest, type FrameView, viewFrame } from '../views/frame-view';
import { type OpenProject, viewProject } from '../views/project-view';

/** Everything that a worker thread can be asked to do. */
export const TASKS = {
  open: async (paths: string[], report: Report): Promise<OpenProject> =>
    viewProject(await projectFor(paths, { report }), false, { report }),

  async sample(id: SampleId, report: Report): Promise<OpenProject> {
    const folder = join(homeFolder(), 'Samples', id);
    await writeSample(id, folder, stageProgress(report, 'Simulating the sample'));
    return viewProject(await projectFor([folder], { report }), true, { report });
  },

  process: (project: Project, report: Report): Promise<OpenProject> => viewProject(project, true, { report }),

  export: ({ project, request }: { project: Project; request: ExportRequest }, report: Report): Promise<void> =>
    exportFromProject(project, request, { report }),

  frame: (request: FrameRequest): Promise<FrameView> => viewFrame(request),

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
