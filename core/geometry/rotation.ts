import { clamp } from '../support/numbers';
import type { Matrix3 } from './matrix3';

/** x, y, z, w. */
export type Quaternion = readonly [number, number, number, number];

/** Right-handed turns about z, then the new y, then the new x. */
export interface Euler {
  roll: number;
  pitch: number;
  yaw: number;
}

export function quaternionFromEuler({ roll, pitch, yaw }: Euler): Quaternion {
  const [cr, cp, cy] = [roll, pitch, yaw].map((angle) => Math.cos(angle / 2));
  const [sr, sp, sy] = [roll, pitch, yaw].map((angle) => Math.sin(angle / 2));
  return [
    sr * cp * cy - cr * sp * sy,
    cr * sp * cy + sr * cp * sy,
    cr * cp * sy - sr * sp * cy,
    cr * cp * cy + sr * sp * sy,
  ];
}

/** The quaternion need not have unit length. */
export function matrixFromQuaternion([x, y, z, w]: Quaternion): Matrix3 {
  const s = 2 / (x * x + y * y + z * z + w * w);
  return [
    1 - s * (y * y + z * z),
    s * (x * y - z * w),
    s * (x * z + y * w),
    s * (x * y + z * w),
    1 - s * (x * x + z * z),
    s * (y * z - x * w),
    s * (x * z - y * w),
    s * (y * z + x * w),
    1 - s * (x * x + y * y),
  ];
}

export function matrixFromEuler(euler: Euler): Matrix3 {
  return matrixFromQuaternion(quaternionFromEuler(euler));
}

export function eulerFromMatrix(m: Matrix3): Euler {
  return { roll: Math.atan2(m[7], m[8]), pitch: Math.asin(clamp(-m[6], -1, 1)), yaw: Math.atan2(m[3], m[0]) };
}
