import { diagonal } from '../geometry/matrix3';
import { between, type Pose2 } from '../geometry/pose2';
import type { Factor } from '../graph/factor';
import { BetweenFactor } from '../graph/factors/between';
import { poseOf, type Variable } from '../graph/variable';
import type { Constraint } from './constraint';
import type { NavigationModel } from './navigation-model';

/** What a graph needs of the evidence between successive keyframes. */
export interface Motion {
  factors(poses: readonly Variable[]): Factor[];
  /** How far the graph's north lies from the compass's. */
  northOffset: number;
  compassErrors?: Variable;
}

/** A hundred metres and a radian: it only keeps a vehicle that has lost all of its links from floating away. */
const TETHER = diagonal(1e-4, 1e-4, 1);

/** Holds a pose where it now lies as seen from another, too weakly to matter beside any evidence. */
export function tether(from: Variable, to: Variable): Factor {
  return new BetweenFactor(from, to, between(poseOf(from), poseOf(to)), TETHER);
}

/** Where each vehicle's keyframes begin in a graph that holds one vehicle's after another's, and then where they end. */
export function firstKeyframes(vehicles: readonly { steps: readonly unknown[] }[]): number[] {
  const firsts = [0];
  for (const { steps } of vehicles) firsts.push(firsts[firsts.length - 1] + steps.length + 1);
  return firsts;
}

/** The dead reckoning of all the vehicles of one graph. */
export class JoinedNavigation implements Motion {
  private readonly firsts: number[];

  constructor(readonly models: readonly NavigationModel[]) {
    this.firsts = firstKeyframes(models);
  }

  factors(poses: readonly Variable[]): Factor[] {
    return this.models.flatMap((model, at) => [
      ...model.factors(poses.slice(this.firsts[at], this.firsts[at + 1])),
      ...(at > 0 ? [tether(poses[0], poses[this.firsts[at]])] : []),
    ]);
  }

  constraints(poses: readonly Pose2[]): Constraint[] {
    return this.models.flatMap((model, at) => {
      const first = this.firsts[at];
      return model
        .constraints(poses.slice(first))
        .map((step) => ({ ...step, from: step.from + first, to: step.to + first }));
    });
  }

  get compassErrors(): Variable | undefined {
    return this.withCompass?.compassErrors;
  }

  get northOffset(): number {
    return this.withCompass?.northOffset ?? 0;
  }

  private get withCompass(): NavigationModel | undefined {
    return this.models.find(({ compassErrors }) => compassErrors);
  }
}
