import { importRecording } from '../../../core/formats/importers';
import { DEFAULT_SETTINGS } from '../../../core/settings/schema';
import { InputError } from '../../../core/support/errors';
import { importHost } from '../host/import-host';
import { chooseLidar } from '../pipeline/lidar-setup';
import { stageProgress, type Report } from '../pipeline/report';
import { setUp } from '../pipeline/setup-stage';
import { isLedBySideScan, setUpSideScan } from '../pipeline/side-scan-setup';
import { type RecordingSummary, summariseRecording } from '../pipeline/summaries';

export interface Inspection extends RecordingSummary {
  /** Why it cannot be processed, if it cannot. */
  problem?: string;
}

export async function inspectRecording(paths: readonly string[], report: Report): Promise<Inspection> {
  const recording = await importRecording(paths, importHost, stageProgress(report, 'Reading the recording'));
  // LiDAR odometry reads every scan, which is too much to ask of a look at a file.
  if (chooseLidar(recording, DEFAULT_SETTINGS) !== undefined) return summariseRecording(recording);
  try {
    const setting = isLedBySideScan(recording, DEFAULT_SETTINGS) ? setUpSideScan : setUp;
    return summariseRecording(recording, await setting(recording, DEFAULT_SETTINGS));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...summariseRecording(recording), problem: error.message };
  }
}
