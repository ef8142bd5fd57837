import { wrapAngle } from '../../geometry/angles';
import type { Factor } from '../../graph/factor';
import type { RobustKernel } from '../../graph/robust-kernels';
import type { Variable } from '../../graph/variable';
import { sum } from '../../support/numbers';

export interface HeadingMeasurement {
  /** The recorded yaw at the two poses. */
  fromYaw: number;
  toYaw: number;
  /** How much each steady error adds to the recorded yaw at the two poses. */
  fromTerms: readonly number[];
  toTerms: readonly number[];
  /** The share of the first pose's error that is still there at the second: 1 for a gyro, less for a compass. */
  persistence: number;
  sigma: number;
}

export function steadyError(terms: readonly number[], errors: ArrayLike<number>): number {
  return sum(terms.map((term, at) => term * errors[at]));
}

/** The recorded heading, whose remaining error is a first-order Gauss-Markov process from pose to pose. */
export class HeadingFactor implements Factor {
  readonly dimension = 1;

  constructor(
    readonly variables: readonly [from: Variable, to: Variable, errors: Variable],
    private readonly measurement: HeadingMeasurement,
    public kernel?: RobustKernel,
  ) {}

  evaluate(residual: Float64Array, jacobian?: Float64Array): void {
    const [from, to, errors] = this.variables.map(({ value }) => value);
    const { fromYaw, toYaw, fromTerms, toTerms, persistence, sigma } = this.measurement;
    const before = wrapAngle(from[2] - fromYaw - steadyError(fromTerms, errors));
    const after = to[2] - toYaw - steadyError(toTerms, errors);
    residual[0] = wrapAngle(after - persistence * before) / sigma;
    const byErrors = toTerms.map((term, at) => persistence * fromTerms[at] - term);
    jacobian?.set([0, 0, -persistence, 0, 0, 1, ...byErrors].map((value) => value / sigma));
  }
}
