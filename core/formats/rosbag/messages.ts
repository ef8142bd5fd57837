import type { StreamRole } from '../recording';

/** The fields that we read from the papers' vehicle. Only their presence is checked, in `roleOf`. */
export interface Stamped {
  header?: { stamp: { sec: number; nsec: number } };
}

interface Vector {
  x: number;
  y: number;
  z: number;
}

export interface DvlMessage {
  velocity: Vector;
  altitude: number;
  velocity_valid?: boolean;
}

export interface ImuMessage {
  orientation: Vector & { w: number };
  orientation_covariance?: ArrayLike<number>;
}

export interface GyroMessage {
  delta: ArrayLike<number>;
}

export interface DepthMessage {
  depth: number;
}

/** sensor_msgs/NavSatFix. */
export interface FixMessage {
  /** Negative without a fix. */
  status: { status: number };
  latitude: number;
  longitude: number;
  position_covariance: ArrayLike<number>;
  /** Zero if the covariance is unknown. */
  position_covariance_type: number;
}

export interface PingMessage {
  part_number?: number;
  bearings: ArrayLike<number>;
  range_resolution: number;
  num_ranges: number;
  ping: { data: Uint8Array; width?: number; height?: number; step?: number; is_bigendian?: number; encoding?: string };
}

const FIELDS_OF_ROLE: readonly (readonly [StreamRole, readonly string[]])[] = [
  ['sonar', ['bearings', 'range_resolution', 'num_ranges', 'ping']],
  ['lidar', ['fields', 'point_step', 'row_step', 'data']],
  ['velocity', ['velocity', 'altitude']],
  ['orientation', ['orientation', 'angular_velocity', 'linear_acceleration']],
  ['gyro', ['delta', 'status']],
  ['depth', ['depth']],
  ['fixes', ['latitude', 'longitude', 'status', 'position_covariance']],
];

/** By its fields, since topic and type names differ from one vehicle to the next. */
export function roleOf(fields: ReadonlySet<string>): StreamRole {
  return FIELDS_OF_ROLE.find(([, needed]) => needed.every((name) => fields.has(name)))?.[0] ?? 'unused';
}

/** The sender's stamp, or the time of arrival where the driver left it empty. */
export function timeOf({ header }: Stamped, receivedS: number): number {
  const stampS = header ? header.stamp.sec + header.stamp.nsec * 1e-9 : 0;
  return stampS > 0 ? stampS : receivedS;
}
