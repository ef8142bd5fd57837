import { wrapAngle } from '../../geometry/angles';
import { type Matrix3, squareRoot } from '../../geometry/matrix3';
import { inverse, type Pose2 } from '../../geometry/pose2';
import { type Factor, whitenRows } from '../factor';
import type { RobustKernel } from '../robust-kernels';
import type { Variable } from '../variable';

/** A measured relative pose Z. The residual is (x, y, yaw) of Z⁻¹(from⁻¹ to), as in g2o. */
export class BetweenFactor implements Factor {
  readonly variables: readonly Variable[];
  readonly dimension = 3;
  private readonly undoing: Pose2;
  private readonly root: Matrix3;

  constructor(
    from: Variable,
    to: Variable,
    measured: Pose2,
    information: Matrix3,
    public kernel?: RobustKernel,
  ) {
    this.variables = [from, to];
    this.undoing = inverse(measured);
    this.root = squareRoot(information);
  }

  evaluate(residual: Float64Array, jacobian?: Float64Array): void {
    const from = this.variables[0].value;
    const to = this.variables[1].value;
    const { x, y, yaw } = this.undoing;
    const cos = Math.cos(from[2] - yaw);
    const sin = Math.sin(from[2] - yaw);
    const along = cos * (to[0] - from[0]) + sin * (to[1] - from[1]);
    const across = cos * (to[1] - from[1]) - sin * (to[0] - from[0]);
    residual[0] = along + x;
    residual[1] = across + y;
    residual[2] = wrapAngle(to[2] - from[2] + yaw);
    whitenRows(this.root, residual, 1);
    if (!jacobian) return;
    jacobian.fill(0, 0, 18);
    jacobian[0] = jacobian[7] = -cos;
    jacobian[1] = jacobian[9] = -sin;
    jacobian[3] = jacobian[10] = cos;
    jacobian[4] = jacobian[6] = sin;
    jacobian[2] = across;
    jacobian[8] = -along;
    jacobian[14] = -1;
    jacobian[17] = 1;
    whitenRows(this.root, jacobian, 6);
  }
}
