import { add, apply, dot, invert, type Matrix3, outer, quadraticForm, scale, ZERO } from '../geometry/matrix3';
import { downsample, pointCount, type Points } from '../geometry/points';
import { advance, offsetBetween, type Pose2, type Twist } from '../geometry/pose2';
import { Evidence } from './evidence';
import { loosestDirection } from './loosest-direction';
import { MotionUnits } from './motion-units';
import { type Alignment, refinePose } from './refine';
import { type PosePrior, searchPoses } from './search';
import type { Target } from './target';

export interface Match {
  /** The source's pose in the target's frame. Along a direction that the scene leaves free, it is the prior's. */
  pose: Pose2;
  /** Of a twist at the source; zero along a free direction. */
  information: Matrix3;
  /** How many of the three directions the scene fixes. One alone is too easily chance, and counts as none. */
  directions: 0 | 2 | 3;
  /** How firmly it fixes the weakest of those, in standard deviations above chance. */
  grip: number;
  overlap: number;
  /** How well the best different alignment fits, from 0 to 1. */
  ambiguity: number;
}

export interface MatchLimits {
  /** Below this, the match is not worth testing and fixes nothing. */
  minOverlap: number;
  /** Above this, the direction towards the rival alignment is left free. */
  maxAmbiguity: number;
}

const MIN_POINTS = 4;
const MIN_GRIP = 2;
/** An alignment is a different one if it moves the points by this many cells. */
const RIVAL_CELLS = 2.5;
/** Errors of neighbouring points are far from independent, so this many count as one. */
const POINTS_PER_MEASUREMENT = 4;
/** However many points there are, a change of viewpoint moves them all by about this many cells. */
const FLOOR_CELLS = 0.2;
/** A fraction of one point's pull: enough to keep ICP from wandering where nothing holds it. */
const GENTLE_PULL = 0.1;
const FIRM_PULL = 1e6;
/** As a share of a unit motion: along a wall bent to a radius of about twice the scan's. */
const SLIGHT_TURN = 0.5;

/**
 * Aligns a scan with a target: a search over the whole prior, ICP from the best pose, then tests of which directions
 * the scene really fixes. Undefined if there is nothing to align.
 */
export function matchScan(scan: Points, target: Target, prior: PosePrior, limits: MatchLimits): Match | undefined {
  const source = downsample(scan, target.cellM);
  if (Math.min(pointCount(source), pointCount(target.points)) < MIN_POINTS) return undefined;
  const { peaks, trials } = searchPoses(source, target, prior);
  const restraint = scale(new MotionUnits(source, target.cellM).metric, GENTLE_PULL / target.cellM ** 2);
  let alignment = refinePose(source, target, peaks.at(0) ?? prior.pose, restraint);
  const evidence = new Evidence(source, target, alignment.pose);
  const { overlap, inliers } = evidence;
  const nothing: Match = { pose: alignment.pose, information: ZERO, directions: 0, grip: 0, overlap, ambiguity: 0 };
  if (overlap < limits.minOverlap || pointCount(inliers) < MIN_POINTS) return nothing;

  const units = new MotionUnits(inliers, target.cellM);
  const loosest = loosestDirection(inliers, target, alignment.pose, units, units.axesOf(alignment.hessian)[0]);
  const axes = units.axesOf(withoutDirection(add(alignment.hessian, restraint), loosest));
  const grips = axes.map((axis) => evidence.grip(axis));
  const holds = axesThatHold(axes, grips, trials, prior, alignment.pose);
  const free = axes.filter((_, at) => !holds[at]);
  let ambiguity = 0;
  for (const rival of peaks.slice(1)) {
    if (free.length > 1) break;
    const offset = free.reduce((rest, axis) => units.apartFrom(axis, rest), offsetBetween(alignment.pose, rival));
    if (units.lengthOf(offset) < RIVAL_CELLS * target.cellM) continue;
    const doubt = evidence.ambiguity(rival, (chi2From(prior, rival) - chi2From(prior, alignment.pose)) / 2);
    ambiguity = Math.max(ambiguity, doubt);
    if (doubt > limits.maxAmbiguity) free.push(units.unit(offset));
  }
  if (free.length > 1) return { ...nothing, ambiguity };

  const scores = { overlap, ambiguity, grip: Math.min(...grips.filter((_, at) => holds[at])) };
  const informationOf = ({ hessian }: Alignment): Matrix3 => {
    const noise = scale(invert(add(hessian, restraint, 1e-3)), POINTS_PER_MEASUREMENT);
    return invert(add(noise, invert(units.metric), (FLOOR_CELLS * target.cellM) ** 2));
  };
  if (free.length === 0)
    return { ...scores, pose: alignment.pose, information: informationOf(alignment), directions: 3 };

  // Whatever the search did along the free direction is taken back, and the others are aligned again from there.
  const slack = straightened(free[0], units);
  const held = add(restraint, outer(apply(units.metric, slack)), FIRM_PULL / target.cellM ** 2);
  alignment = refinePose(source, target, nearestToPrior(alignment.pose, free[0], prior, units), held);
  return {
    ...scores,
    pose: alignment.pose,
    information: withoutDirection(informationOf(alignment), slack),
    directions: 2,
  };
}

/** The best of many alignments of mere clutter grips by luck, and the further from the prior, the more proof is needed. */
function axesThatHold(
  axes: readonly Twist[],
  grips: readonly number[],
  trials: number,
  prior: PosePrior,
  pose: Pose2,
): boolean[] {
  const information = invert(prior.covariance);
  const offset = offsetBetween(prior.pose, pose);
  const beatsLuck = Math.max(...grips) ** 2 >= 2 * Math.log(1 + trials) + chi2From(prior, pose);
  return axes.map((axis, at) => {
    const stretch = dot(axis, apply(information, offset)) ** 2 / quadraticForm(information, axis);
    return beatsLuck && grips[at] ** 2 >= MIN_GRIP ** 2 + stretch;
  });
}

function chi2From(prior: PosePrior, pose: Pose2): number {
  return quadraticForm(invert(prior.covariance), offsetBetween(prior.pose, pose));
}

function nearestToPrior(pose: Pose2, direction: Twist, prior: PosePrior, units: MotionUnits): Pose2 {
  return advance(pose, direction, dot(direction, apply(units.metric, offsetBetween(pose, prior.pose))));
}

/**
 * A sonar sees a straight wall slightly bowed. Freedom along the bow would tie the distance travelled to the turn, and
 * a compass would then seem to measure it, so a motion that turns little is taken to be straight.
 */
function straightened(direction: Twist, units: MotionUnits): Twist {
  const [x, y, turn] = units.motionOf(direction);
  return Math.abs(turn) < SLIGHT_TURN ? units.unit([x, y, 0]) : direction;
}

/** The information that is left when nothing is known about the motion along `direction`. */
function withoutDirection(information: Matrix3, direction: Twist): Matrix3 {
  const force = apply(information, direction);
  return add(information, outer(force), -1 / dot(direction, force));
}
