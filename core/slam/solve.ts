import type { Matrix3 } from '../geometry/matrix3';
import type { Pose2 } from '../geometry/pose2';
import { biasGroups, biasSigmasOf } from './match-bias';
import type { Factor } from '../graph/factor';
import { unknownsNearZero } from '../graph/factors/linear';
import { BiasedMatchFactor } from './factors/biased-match';
import { BetweenFactor } from '../graph/factors/between';
import { cauchy } from '../graph/robust-kernels';
import { Solver } from '../graph/solver';
import { poseOf, poseVariable } from '../graph/variable';
import type { Constraint } from './constraint';
import type { Pin } from './free-travel';
import type { NavigationModel } from './navigation-model';

export interface SolvedGraph {
  poses: Pose2[];
  /** Of keyframe `to` as seen from keyframe `from`. */
  relativeCovariance(from: number, to: number): Matrix3;
}

/** The graph's covariances leave out whatever its model does, so they are widened before they rule anything out. */
export const COVARIANCE_CAUTION = 2;

/** A tight kernel would take a loop that has far to close for a wrong one, so a loose one comes first. */
const MATCH_KERNELS = [cauchy(60), cauchy(4)];

/** Solves for the keyframes' poses, from `start`, and for the navigation model's unknowns. */
export function solveGraph(
  start: readonly Pose2[],
  navigation: NavigationModel,
  matches: readonly Constraint[],
  pins: readonly Pin[] = [],
): SolvedGraph {
  const variables = start.map((pose, index) => poseVariable(pose, index === 0));
  const biases = new Map<string, ReturnType<typeof unknownsNearZero>>();
  const accepted = matches.filter((match) => match.accepted);
  const groups = biasGroups(accepted);
  const factors = accepted.map((match, index): Factor => {
    const { from, to, measured, information } = match;
    const bias = biases.get(groups[index]) ?? unknownsNearZero(biasSigmasOf(match));
    biases.set(groups[index], bias);
    return new BiasedMatchFactor(
      new BetweenFactor(variables[from], variables[to], measured, information),
      bias.variable,
      measured,
      information,
    );
  });
  const solver = new Solver([
    ...navigation.factors(variables),
    ...factors,
    ...pins.map(
      ({ from, to, measured, information }) => new BetweenFactor(variables[from], variables[to], measured, information),
    ),
    ...[...biases.values()].map(({ prior }) => prior),
  ]);
  for (const kernel of MATCH_KERNELS) {
    for (const factor of factors) factor.kernel = kernel;
    solver.solve({ tolerance: 1e-4, maxIterations: 30 });
  }
  const marginals = solver.marginals();
  return {
    poses: variables.map(poseOf),
    relativeCovariance: (from, to) => marginals.relativeCovariance(variables[from], variables[to]),
  };
}
