import { degrees, headingDegFromYaw } from '../../geometry/angles';
import type { NavigationLog } from '../../navigation/log';
import { assert } from '../../support/errors';
import { fixed } from '../text/values';

/** A mission's navigation table, from a log whose series all share their times. A dropout leaves its cells empty. */
export function writeNavigationTable({ velocity, yaw, depth, tilt }: NavigationLog): string {
  assert(velocity && yaw && depth && tilt, 'A navigation table needs all of its columns');
  const rows = Array.from(velocity.times, (time, row) => {
    const [[forward, port], [angle], [depthM], [roll, pitch]] = [velocity, yaw, depth, tilt].map(({ columns }) =>
      columns.map((column) => column[row]),
    );
    const values = [time, forward, -port, headingDegFromYaw(angle), depthM, degrees(roll), -degrees(pitch)];
    return `${values.map((value) => (Number.isNaN(value) ? '' : fixed(value, 4))).join(',')}\n`;
  });
  return `time_s,forward_mps,starboard_mps,heading_deg,depth_m,roll_deg,pitch_deg\n${rows.join('')}`;
}
