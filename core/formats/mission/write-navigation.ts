import { headingDegFromYaw } from '../../geometry/angles';
import type { NavigationLog } from '../../navigation/log';
import { assert } from '../../support/errors';
import { interpolate } from '../../support/numbers';
import { fixed } from '../text/values';

/** A mission's navigation table, from a log whose velocity and yaw share their times. */
export function writeNavigationTable({ velocity, yaw, depth }: NavigationLog): string {
  assert(velocity && yaw, 'A navigation table needs a velocity and a yaw');
  const rows = Array.from(velocity.times, (time, row) => {
    const depthM = depth ? interpolate(depth.times, depth.columns[0], time) : 0;
    const values = [
      time,
      velocity.columns[0][row],
      -velocity.columns[1][row],
      headingDegFromYaw(yaw.columns[0][row]),
      depthM,
    ];
    return `${values.map((value) => fixed(value, 4)).join(',')}\n`;
  });
  return `time_s,forward_mps,starboard_mps,heading_deg,depth_m\n${rows.join('')}`;
}
