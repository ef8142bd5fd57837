import { type Trajectory, type TrajectoryError, trajectoryError } from '../../../core/evaluation/trajectory-error';
import { readTum } from '../../../core/formats/tum';
import { InputError } from '../../../core/support/errors';
import { utc } from '../../../core/support/wording';
import { listFolder, openFile } from '../host/files';
import { processVehicle, type RunOptions } from '../pipeline/vehicle-pipeline';
import { readProject, vehicleOf } from '../project/project-file';

export interface Evaluation {
  trajectory: TrajectoryError;
  /** Only for a project. */
  deadReckoning?: TrajectoryError;
}

/** Compares a project's tracks, or a TUM file, with a reference. */
export async function evaluate(
  request: { subject: string; reference: string; vehicle?: string },
  options: RunOptions,
): Promise<Evaluation> {
  const reference = await readTum(await openFile(request.reference));
  const errorOf = (estimate: Trajectory): TrajectoryError => {
    const error = trajectoryError(estimate, reference);
    if (error) return error;
    throw new InputError(
      `${request.subject} runs ${spanOf(estimate)}, and ${request.reference} ${spanOf(reference)}. They must share at least three moments.`,
    );
  };
  if (!(await listFolder(request.subject)))
    return { trajectory: errorOf(await readTum(await openFile(request.subject))) };
  const project = await readProject(request.subject);
  const { corrected, reckoned } = await processVehicle(project, vehicleOf(project, request.vehicle), options);
  return { trajectory: errorOf(corrected.track), deadReckoning: errorOf(reckoned.track) };
}

function spanOf({ times }: Trajectory): string {
  return `from ${utc(times[0])} to ${utc(times[times.length - 1])}`;
}
