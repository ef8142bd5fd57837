import { wrapAngle } from './angles';
import type { Matrix3 } from './matrix3';

export interface Pose2 {
  readonly x: number;
  readonly y: number;
  readonly yaw: number;
}

/** A small motion (x, y, yaw) in a pose's own frame. Covariances and information matrices are of these. */
export type Twist = readonly [number, number, number];

export const IDENTITY: Pose2 = { x: 0, y: 0, yaw: 0 };

export function compose(aFromB: Pose2, bFromC: Pose2): Pose2 {
  const cos = Math.cos(aFromB.yaw);
  const sin = Math.sin(aFromB.yaw);
  return {
    x: aFromB.x + cos * bFromC.x - sin * bFromC.y,
    y: aFromB.y + sin * bFromC.x + cos * bFromC.y,
    yaw: wrapAngle(aFromB.yaw + bFromC.yaw),
  };
}

/** Where `b` lies as seen from `a`. */
export function between(worldFromA: Pose2, worldFromB: Pose2): Pose2 {
  const cos = Math.cos(worldFromA.yaw);
  const sin = Math.sin(worldFromA.yaw);
  const dx = worldFromB.x - worldFromA.x;
  const dy = worldFromB.y - worldFromA.y;
  return { x: cos * dx + sin * dy, y: cos * dy - sin * dx, yaw: wrapAngle(worldFromB.yaw - worldFromA.yaw) };
}

export function inverse(pose: Pose2): Pose2 {
  return between(pose, IDENTITY);
}

export function distanceBetween(a: Pose2, b: Pose2): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** The offset from `a` to `b` as the twist that an information matrix weighs. */
export function offsetBetween(a: Pose2, b: Pose2): Twist {
  const { x, y, yaw } = between(a, b);
  return [x, y, yaw];
}

/** Follows the twist along its arc, so that a turn about a far point keeps that point still. */
export function advance(pose: Pose2, [x, y, yaw]: Twist, amount = 1): Pose2 {
  const turn = yaw * amount;
  const straight = Math.abs(turn) < 1e-9;
  const along = amount * (straight ? 1 : Math.sin(turn) / turn);
  const across = amount * (straight ? 0 : (1 - Math.cos(turn)) / turn);
  return compose(pose, { x: along * x - across * y, y: across * x + along * y, yaw: turn });
}

/** Carries a twist from frame b to frame a. */
export function adjoint(aFromB: Pose2): Matrix3 {
  const cos = Math.cos(aFromB.yaw);
  const sin = Math.sin(aFromB.yaw);
  return [cos, -sin, aFromB.y, sin, cos, -aFromB.x, 0, 0, 1];
}
