import { type Matrix3, quadraticForm } from '../geometry/matrix3';
import { between, offsetBetween, type Pose2 } from '../geometry/pose2';
import type { DeadReckoning } from '../navigation/dead-reckoning';
import type { Settings } from '../settings/schema';
import { ignoreProgress, type Progress, progressBetween } from '../support/progress';
import { withoutCarriedEchoes } from './carried-echoes';
import type { Constraint } from './constraint';
import { pinFreeTravel } from './free-travel';
import type { KeyframeSet } from './keyframes';
import { keepConsistent } from './loop-consistency';
import { LoopSearch } from './loop-search';
import { type Calibration, NavigationModel } from './navigation-model';
import { estimateNoise, untriedNoise } from './noise-estimate';
import { odometrySteps } from './odometry';
import { matchSequentially, rematchSequentially, type SequentialTrack } from './sequential';
import { type SolvedGraph, solveGraph } from './solve';
import { overrule } from './verdict';

export interface SlamSolution {
  /** One per keyframe. The first is where dead reckoning put it. */
  poses: Pose2[];
  /** Of each pose as seen from the first. */
  covariances: Matrix3[];
  constraints: Constraint[];
  calibration: Calibration;
  /** The turn that brings the poses to the compass's average north. */
  northTurn: number;
}

type SlamSettings = Pick<Settings, 'matching' | 'loops'>;

/** In standard deviations: a match further than this from the solved track is taken to be wrong. */
const MAX_RESIDUAL = 5;
const MIN_CALIBRATING_MATCHES = 8;
const MIN_CALIBRATING_SHARE = 0.15;

/** Corrects the keyframes' poses by scan matching and loop closures. There must be at least one keyframe. */
export function runSlam(
  selected: KeyframeSet,
  deadReckoning: DeadReckoning,
  settings: SlamSettings,
  progress: Progress = ignoreProgress,
): SlamSolution {
  const set = withoutCarriedEchoes(selected);
  const navigation = assessNavigation(set, deadReckoning, settings, progressBetween(progress, 0, 0.15));
  const track = matchSequentially(set, navigation, settings.matching, progressBetween(progress, 0.15, 0.3));
  const closed = closeLoops(set, navigation, track, settings, progressBetween(progress, 0.3, 0.95));
  const all = [...rematchSequentially(set, closed.graph, track.matches, settings.matching), ...closed.loops];
  const { poses: trialPoses } = solveGraph(closed.graph.poses, navigation, all);
  const matches = all.map((match) => rejectIfOutlier(match, trialPoses));
  const graph = solveGraph(trialPoses, navigation, matches);
  const covariances = graph.poses.map((_, index) => graph.relativeCovariance(0, index));
  // Pins are not evidence, so the covariances come from the graph without them.
  const pins = pinFreeTravel(matches, closed.unclosed);
  const { poses } = pins.length > 0 ? solveGraph(graph.poses, navigation, matches, pins) : graph;
  return {
    poses,
    covariances,
    constraints: [...navigation.constraints(poses), ...matches].map((constraint) => ({
      ...constraint,
      scores: { ...constraint.scores, residual: residualOf(constraint, poses) },
    })),
    calibration: navigation.calibration,
    northTurn: -navigation.northOffset,
  };
}

/** A first pass that assumes little of the navigation, to measure how noisy it is and what its steady errors are. */
function assessNavigation(
  set: KeyframeSet,
  deadReckoning: DeadReckoning,
  { matching }: SlamSettings,
  progress: Progress,
): NavigationModel {
  const steps = odometrySteps(set.keyframes, deadReckoning);
  const untried = new NavigationModel(steps, deadReckoning, untriedNoise(deadReckoning.velocityKind), {
    travel: false,
    heading: false,
  });
  const trial = matchSequentially(set, untried, matching, progress);
  // A speed scale is applied to the whole track, so a few matches that happen to see it are not enough.
  const full = trial.matches.filter(({ accepted, scores }) => accepted && scores.directions === 3).length;
  const travel = matching.calibrate && full >= Math.max(MIN_CALIBRATING_MATCHES, MIN_CALIBRATING_SHARE * steps.length);
  const navigation = new NavigationModel(steps, deadReckoning, estimateNoise(trial.matches, steps, deadReckoning), {
    travel,
    heading: matching.calibrate,
  });
  solveGraph(trial.poses, navigation, trial.matches);
  return navigation;
}

/** Each solve narrows the uncertainty, so the next search finds loops that were ambiguous or out of reach before. */
function closeLoops(
  set: KeyframeSet,
  navigation: NavigationModel,
  track: SequentialTrack,
  settings: SlamSettings,
  progress: Progress,
): { graph: SolvedGraph; loops: Constraint[]; unclosed: Pose2[] } {
  let graph = solveGraph(track.poses, navigation, track.matches);
  const unclosed = { ...track, poses: graph.poses };
  let loops: Constraint[] = [];
  const search = new LoopSearch(set, settings);
  const rounds = settings.loops.enabled ? settings.loops.rounds : 0;
  // Each round has about half as much to match again as the one before.
  const doneAfter = (count: number): number => (1 - 0.5 ** count) / (1 - 0.5 ** rounds);
  for (let round = 0; round < rounds; round++) {
    loops = keepConsistent(
      search.nextRound(graph, progressBetween(progress, doneAfter(round), doneAfter(round + 1))),
      unclosed,
    );
    graph = solveGraph(graph.poses, navigation, [...track.matches, ...loops]);
  }
  return { graph, loops, unclosed: unclosed.poses };
}

function residualOf({ from, to, measured, information }: Constraint, poses: readonly Pose2[]): number {
  return Math.sqrt(Math.max(0, quadraticForm(information, offsetBetween(measured, between(poses[from], poses[to])))));
}

function rejectIfOutlier(match: Constraint, poses: readonly Pose2[]): Constraint {
  const residual = residualOf(match, poses);
  if (!match.accepted || residual <= MAX_RESIDUAL) return match;
  return overrule(
    match,
    `The other evidence puts it ${residual.toFixed(0)} standard deviations from where it was measured.`,
  );
}
