export function radians(angleDeg: number): number {
  return (angleDeg * Math.PI) / 180;
}

export function degrees(angle: number): number {
  return (angle * 180) / Math.PI;
}

/** Into [-π, π]. */
export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/** Removes the jumps of a whole turn, so that the angles can be interpolated. */
export function unwrapAngles(angles: ArrayLike<number>): Float64Array {
  const unwrapped = Float64Array.from(angles);
  for (let index = 1; index < unwrapped.length; index++) {
    unwrapped[index] = unwrapped[index - 1] + wrapAngle(angles[index] - angles[index - 1]);
  }
  return unwrapped;
}

/** Yaw is anticlockwise from east; a compass heading is clockwise from north. */
export function yawFromHeadingDeg(headingDeg: number): number {
  return wrapAngle(radians(90 - headingDeg));
}

export function headingDegFromYaw(yaw: number): number {
  return (((90 - degrees(yaw)) % 360) + 360) % 360;
}
