import { radians, yawFromHeadingDeg } from '../../geometry/angles';
import type { NavigationLog } from '../../navigation/log';
import { type Series, SeriesBuilder } from '../../navigation/series';
import { InputError } from '../../support/errors';
import type { ByteSource } from '../byte-source';
import { findLayout, RowReader } from '../text/table';

const VELOCITY_COLUMNS = ['time_s', 'forward_mps', 'starboard_mps', 'heading_deg'];
const POSE_COLUMNS = ['time_s', 'x_m', 'y_m', 'yaw_rad'];
const TILT_COLUMNS = ['deg', 'rad'].map((unit) => ['time_s', `roll_${unit}`, `pitch_${unit}`]);
const OPTIONAL_COLUMNS = ['depth_m', 'altitude_m', 'roll_deg', 'pitch_deg', 'roll_rad', 'pitch_rad'];

export interface NavigationTable {
  series: Omit<NavigationLog, 'velocityKind' | 'headingKind'>;
  times: number[];
  warnings: string[];
}

export async function readNavigationTable(source: ByteSource, mayLackMotion = false): Promise<NavigationTable> {
  const layout = await findLayout(source, [VELOCITY_COLUMNS, POSE_COLUMNS, ...(mayLackMotion ? TILT_COLUMNS : [])]);
  const [hasVelocity, hasPose] = [VELOCITY_COLUMNS, POSE_COLUMNS].map((names) =>
    names.every((name) => layout.columns.includes(name)),
  );
  const builders = {
    motion: new SeriesBuilder(),
    yaw: new SeriesBuilder(),
    tilt: new SeriesBuilder(),
    depth: new SeriesBuilder(),
    altitude: new SeriesBuilder(),
  };
  const motionColumns = hasVelocity ? VELOCITY_COLUMNS : POSE_COLUMNS;
  const required = motionColumns.slice(0, hasVelocity || hasPose ? undefined : 1);
  const reader = new RowReader(layout, required, [...motionColumns.slice(required.length), ...OPTIONAL_COLUMNS]);
  const times = new Set<number>();
  const empty = new Set(required);
  const warnings = await reader.readAll(source, (rows) => {
    for (const { values } of rows) {
      const [time, first, second, angle, depth, altitude, rollDeg, pitchDeg, rollRad, pitchRad] = values;
      const roll = Number.isNaN(rollRad) ? radians(rollDeg) : rollRad;
      // The table's pitch is positive bow up; about a y axis that points to port, that is a negative turn.
      const pitch = -(Number.isNaN(pitchRad) ? radians(pitchDeg) : pitchRad);
      times.add(time);
      for (const name of empty) if (!Number.isNaN(values[required.indexOf(name)])) empty.delete(name);
      if (hasVelocity) builders.motion.add(time, first, -second, NaN);
      else builders.motion.addIfKnown(time, first, second);
      builders.yaw.addIfKnown(time, hasVelocity ? yawFromHeadingDeg(angle) : angle);
      if (!Number.isNaN(roll) || !Number.isNaN(pitch)) builders.tilt.add(time, roll || 0, pitch || 0);
      builders.depth.addIfKnown(time, depth);
      builders.altitude.addIfKnown(time, altitude);
    }
  });
  if (empty.size > 0) throw new InputError(`${source.name} has no values under ${[...empty].join(', ')}.`);
  if (times.size < 2) throw new InputError(`${source.name} has only one time. A track needs at least two.`);
  const motion: Series | undefined = builders.motion.finish();
  const series = {
    ...(hasVelocity ? { velocity: motion } : { position: motion }),
    yaw: builders.yaw.finish(),
    tilt: builders.tilt.finish(),
    depth: builders.depth.finish(),
    altitude: builders.altitude.finish(),
  };
  return { series, times: [...times], warnings };
}
