import type { Factor } from '../../graph/factor';
import type { Variable } from '../../graph/variable';
import type { OdometryStep } from '../odometry';

/**
 * How each steady error of the velocity shifts a step, in the frame of its start: the speed scale, a skew between the
 * velocity sensor and the sonar, and the lever arm between them, forward and to port.
 */
function sensorShifts({ motion: { x, y, yaw } }: OdometryStep): (readonly [number, number])[] {
  const [cosLessOne, sin] = [Math.cos(yaw) - 1, Math.sin(yaw)];
  return [
    [x, y],
    [-y, x],
    [cosLessOne, sin],
    [-sin, cosLessOne],
  ];
}

/** The step's travel, given the sensor's four errors and then the current, east and north. */
export function calibratedTravel(
  step: OdometryStep,
  errors: ArrayLike<number>,
  fromYaw: number,
): { x: number; y: number } {
  const [cos, sin] = [Math.cos(fromYaw), Math.sin(fromYaw)];
  let x = step.motion.x + step.durationS * (cos * errors[4] + sin * errors[5]);
  let y = step.motion.y + step.durationS * (cos * errors[5] - sin * errors[4]);
  sensorShifts(step).forEach((shift, at) => {
    x += errors[at] * shift[0];
    y += errors[at] * shift[1];
  });
  return { x, y };
}

/** The position part of dead reckoning between two poses, with its steady errors as unknowns. */
export class TravelFactor implements Factor {
  readonly dimension = 2;

  constructor(
    readonly variables: readonly [from: Variable, to: Variable, errors: Variable],
    private readonly step: OdometryStep,
    private readonly sigmaM: number,
  ) {}

  evaluate(residual: Float64Array, jacobian?: Float64Array): void {
    const [from, to, errors] = this.variables.map(({ value }) => value);
    const [cos, sin] = [Math.cos(from[2]), Math.sin(from[2])];
    const [east, north] = [to[0] - from[0], to[1] - from[1]];
    const expected = calibratedTravel(this.step, errors, from[2]);
    residual[0] = (cos * east + sin * north - expected.x) / this.sigmaM;
    residual[1] = (cos * north - sin * east - expected.y) / this.sigmaM;
    if (!jacobian) return;
    const { durationS } = this.step;
    const [ownEast, ownNorth] = [east - durationS * errors[4], north - durationS * errors[5]];
    const shifts = sensorShifts(this.step);
    // prettier-ignore
    const rows = [
      -cos, -sin, cos * ownNorth - sin * ownEast, cos, sin, 0, ...shifts.map(([x]) => -x), -durationS * cos, -durationS * sin,
      sin, -cos, -cos * ownEast - sin * ownNorth, -sin, cos, 0, ...shifts.map(([, y]) => -y), durationS * sin, -durationS * cos,
    ];
    jacobian.set(rows.map((value) => value / this.sigmaM));
  }
}
