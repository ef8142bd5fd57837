import type { PoseEdge } from '../graph/pose-graph';

export type ConstraintKind = 'odometry' | 'scan' | 'loop';

export interface ConstraintScores {
  /** The share of the scan that lies on the map it was matched with. */
  overlap?: number;
  /** How well the best different alignment fits, from 0 to 1. */
  ambiguity?: number;
  /** How many of the three planar directions it fixes. */
  directions?: number;
  /** How firmly it fixes the weakest of those, in standard deviations above chance. */
  grip?: number;
  /** Its distance from the solved track, in its own standard deviations. */
  residual?: number;
}

/** Any piece of evidence about two keyframes, whether or not it was believed. */
export interface Constraint extends PoseEdge {
  kind: ConstraintKind;
  accepted: boolean;
  /** Why, in words for the operator. */
  reason: string;
  scores: ConstraintScores;
}
