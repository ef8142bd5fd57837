import { radians } from '../../geometry/angles';
import { matrixFromEuler } from '../../geometry/rotation';
import type { ImportHost } from '../import-host';
import { lidarStream } from '../pcd-files';
import type { Recording } from '../recording';
import { framesInOrder, summariseStream } from '../streams';
import { readFrameList } from './frame-list';
import type { LidarSensor } from './manifest';

export async function addLidar(
  recording: Recording,
  folder: string,
  sensor: LidarSensor,
  host: ImportHost,
): Promise<void> {
  const { path, frames, times, warnings } = await readFrameList(folder, sensor.file, host);
  const { forwardM, portM, upM, rollDeg, pitchDeg, yawDeg } = sensor.mounting;
  // People count pitch bow up and yaw clockwise, which in the body's axes are both negative.
  const rotation = matrixFromEuler({ roll: radians(rollDeg), pitch: -radians(pitchDeg), yaw: -radians(yawDeg) });
  const bodyFromLidar = { rotation, translation: [forwardM, portM, upM ?? 0] } as const;
  const [name, files] = [sensor.name ?? sensor.file, frames.map(({ file }) => file)];
  recording.sonars.push({
    ...lidarStream(name, { maxRangeM: sensor.maxRangeM, upM }),
    ...framesInOrder({ kind: 'pcd-files', path, files, bodyFromLidar }, times),
  });
  recording.streams.push(summariseStream(name, sensor.kind, 'lidar', times));
  recording.files = recording.files.concat(path, files);
  recording.warnings.push(...warnings);
}
