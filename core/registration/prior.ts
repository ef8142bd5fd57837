import { radians } from '../geometry/angles';
import {
  add,
  apply,
  diagonal,
  invert,
  type Matrix3,
  multiply,
  quadraticForm,
  sandwich,
  ZERO,
} from '../geometry/matrix3';
import { adjoint, compose, inverse, offsetBetween, type Pose2 } from '../geometry/pose2';

/** Where the source is thought to lie in the target's frame. The covariance is of a twist at the source. */
export interface PosePrior {
  pose: Pose2;
  covariance: Matrix3;
}

export function chi2From(prior: PosePrior, pose: Pose2): number {
  return quadraticForm(invert(prior.covariance), offsetBetween(prior.pose, pose));
}

export function looseCovariance(sigmaM: number, sigmaDeg: number): Matrix3 {
  return diagonal(sigmaM ** 2, sigmaM ** 2, radians(sigmaDeg) ** 2);
}

/** The prior of a pose that lies one uncertain step further on. */
export function stepped({ pose, covariance }: PosePrior, step: Pose2, stepCovariance: Matrix3 = ZERO): PosePrior {
  return { pose: compose(pose, step), covariance: add(sandwich(adjoint(inverse(step)), covariance), stepCovariance) };
}

/** The prior after a measurement of the same pose, which may leave directions free. */
export function fuse(prior: PosePrior, measured: Pose2, information: Matrix3): PosePrior {
  const covariance = invert(add(invert(prior.covariance), information));
  const [x, y, yaw] = apply(multiply(covariance, information), offsetBetween(prior.pose, measured));
  return { pose: compose(prior.pose, { x, y, yaw }), covariance };
}
