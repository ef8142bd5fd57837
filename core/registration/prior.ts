import { invert, type Matrix3, quadraticForm } from '../geometry/matrix3';
import { offsetBetween, type Pose2 } from '../geometry/pose2';

/** Where the source is thought to lie in the target's frame. The covariance is of a twist at the source. */
export interface PosePrior {
  pose: Pose2;
  covariance: Matrix3;
}

export function chi2From(prior: PosePrior, pose: Pose2): number {
  return quadraticForm(invert(prior.covariance), offsetBetween(prior.pose, pose));
}
