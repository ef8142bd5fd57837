import {
  add,
  apply,
  crossMatrix,
  diagonal,
  dot,
  type Matrix3,
  multiply,
  scale,
  transpose,
  type Vector3,
} from '../../geometry/matrix3';
import { between3, type Pose3, rotationVectorOf } from '../../geometry/pose3';
import type { Factor } from '../factor';
import type { RobustKernel } from '../robust-kernels';
import { pose3Of, type Variable } from '../variable';

const UNIT = diagonal(1, 1, 1);

/** The weight of the squared term in the inverse of a rotation's Jacobian. */
function curlOf(angle: number): number {
  return angle < 0.01 ? 1 / 12 + angle ** 2 / 720 : 1 / angle ** 2 - 1 / (2 * angle * Math.tan(angle / 2));
}

/** How a rotation vector changes with a small turn that is made after it (1), or before it (−1). */
export function inverseJacobian(turn: Vector3, side: 1 | -1): Matrix3 {
  const cross = crossMatrix(turn);
  return add(add(UNIT, cross, side / 2), multiply(cross, cross), curlOf(Math.hypot(...turn)));
}

/** The upper-triangular root of a positive semi-definite matrix, row by row. */
export function upperRoot(matrix: readonly number[]): Float64Array {
  const size = Math.round(Math.sqrt(matrix.length));
  const root = new Float64Array(matrix.length);
  for (let row = 0; row < size; row++) {
    for (let column = row; column < size; column++) {
      let rest = matrix[row * size + column];
      for (let above = 0; above < row; above++) rest -= root[above * size + row] * root[above * size + column];
      if (column === row) root[row * size + row] = rest > 1e-12 * matrix[row * size + row] ? Math.sqrt(rest) : 0;
      else if (root[row * size + row] > 0) root[row * size + column] = rest / root[row * size + row];
    }
  }
  return root;
}

/** A measured relative pose Z in space. The residual is the logarithm of Z⁻¹(from⁻¹ to): its translation, then its turn. */
export class Between3Factor implements Factor {
  readonly variables: readonly Variable[];
  readonly dimension = 6;
  private readonly root: Float64Array;

  constructor(
    from: Variable,
    to: Variable,
    private readonly measured: Pose3,
    information: readonly number[],
    public kernel?: RobustKernel,
  ) {
    this.variables = [from, to];
    this.root = upperRoot(information);
  }

  evaluate(residual: Float64Array, jacobian?: Float64Array): void {
    const step = between3(pose3Of(this.variables[0]), pose3Of(this.variables[1]));
    const { rotation, translation } = between3(this.measured, step);
    const turn = rotationVectorOf(rotation);
    const straighten = inverseJacobian(turn, -1);
    residual.set(apply(straighten, translation));
    residual.set(turn, 3);
    this.whiten(residual, 1);
    if (!jacobian) return;
    const byTurn = inverseJacobian(turn, 1);
    const [shift, swing] = [multiply(straighten, rotation), multiply(bendOf(turn, translation), byTurn)];
    // A step of `from` is the opposite step of `to`, carried into its frame.
    const back = scale(transpose(step.rotation), -1);
    const shifted = multiply(shift, back);
    const swung = add(multiply(swing, back), multiply(shifted, crossMatrix(step.translation)), -1);
    jacobian.fill(0, 0, 72);
    const place = (block: Matrix3, corner: number): void => {
      for (let at = 0; at < 9; at++) jacobian[corner + 12 * Math.floor(at / 3) + (at % 3)] = block[at];
    };
    place(shifted, 0);
    place(swung, 3);
    place(shift, 6);
    place(swing, 9);
    place(multiply(byTurn, back), 39);
    place(byTurn, 45);
    this.whiten(jacobian, 12);
  }

  private whiten(rows: Float64Array, columns: number): void {
    for (let row = 0; row < 6; row++) {
      for (let column = 0; column < columns; column++) {
        let total = 0;
        for (let below = row; below < 6; below++) total += this.root[6 * row + below] * rows[below * columns + column];
        rows[row * columns + column] = total;
      }
    }
  }
}

/** How the logarithm's translation changes with its turn. */
function bendOf(turn: Vector3, translation: Vector3): Matrix3 {
  const angle = Math.hypot(...turn);
  const [curl, along] = [curlOf(angle), dot(turn, translation)];
  const growth = angle < 0.05 ? 1 / 360 : (curlOf(angle + 1e-4) - curlOf(angle - 1e-4)) / (2e-4 * angle);
  return crossMatrix(translation).map((cross, at) => {
    const row = Math.floor(at / 3);
    const twice = along * turn[row] - angle * angle * translation[row];
    const outer = turn[row] * translation[at % 3] - 2 * translation[row] * turn[at % 3] + UNIT[at] * along;
    return cross / 2 + curl * outer + growth * twice * turn[at % 3];
  });
}
