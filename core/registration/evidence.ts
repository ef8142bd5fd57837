import { cellKey, filterPoints, type Points } from '../geometry/points';
import { advance, offsetBetween, type Pose2, type Twist } from '../geometry/pose2';
import { range } from '../support/numbers';
import type { Target } from './target';

/** In cells. The short slide tells piles apart; the long one clears a thick wall. */
const SLIDES = [3, 7];
/** Points within this many cells belong to one echo, and are right or wrong together. */
const CLUMP_CELLS = 4;

const OFF_TARGET = 0.2;
/** A lead of fewer clumps than this is not worth much. */
const LEAST_DOUBT = 2;
/** Even where no clump holds by chance beside the alignment, this many might have. */
const LEAST_CHANCE = 0.4;
/** A grip that luck does not give. */
export const BEYOND_DOUBT = 5;

/** How unlikely a count is for a Poisson process of that mean, as a normal deviate. */
function surprise(count: number, expected: number): number {
  return count > expected ? Math.sqrt(2 * (count * Math.log(count / expected) - count + expected)) : 0;
}

/** Puts questions to one alignment of a scan by looking at which of its points fit. */
export class Evidence {
  /** The points that lie on the target, and their share of the scan. */
  readonly inliers: Points;
  readonly overlap: number;
  private readonly fits: Float32Array;
  private readonly clumps: Int32Array;
  private readonly clumpCount: number;

  constructor(
    private readonly source: Points,
    private readonly target: Target,
    private readonly pose: Pose2,
  ) {
    this.fits = target.fits(source, pose);
    this.inliers = filterPoints(source, (_x, _y, at) => this.fits[at] > OFF_TARGET);
    this.overlap = this.inliers.length / source.length;
    const numbers = new Map<number, number>();
    this.clumps = Int32Array.from(this.fits, (_, at) => {
      const key = cellKey(source[2 * at], source[2 * at + 1], CLUMP_CELLS * target.cellM);
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key) ?? 0;
    });
    this.clumpCount = numbers.size;
  }

  /**
   * How firmly the scene holds the scan against a motion, in standard deviations. `direction` moves the points by
   * about a metre. A point holds only if it comes off the target when slid either way, which the end of a wall, or of
   * the sonar's view of it, does not. The same count beside the alignment shows how much of that is chance.
   */
  grip(direction: Twist): number {
    let firmest = -Infinity;
    for (const cells of SLIDES) {
      const fits = range(5).map((at) =>
        at === 2
          ? this.fits
          : this.target.fits(this.source, advance(this.pose, direction, (at - 2) * cells * this.target.cellM)),
      );
      const [before, here, after] = [1, 2, 3].map((at) =>
        this.perClump((point) =>
          Math.max(fits[at - 1][point], fits[at + 1][point]) < OFF_TARGET ? fits[at][point] : 0,
        ),
      );
      firmest = Math.max(firmest, surprise(here, (before + after) / 2 + LEAST_CHANCE));
      if (firmest > BEYOND_DOUBT) break;
    }
    return firmest;
  }

  /**
   * What only a rival alignment explains, against what only this one does: 0 for no rival, 1 for an equal one.
   * `priorLead` is the log of how much likelier the prior finds this one.
   */
  ambiguity(rival: Pose2, priorLead: number): number {
    const { source, target, pose, fits } = this;
    const rivalFits = target.fits(source, rival);
    const halfwayFits = target.fits(source, advance(pose, offsetBetween(pose, rival), 0.5));
    const ours = this.perClump((point) => fits[point] - rivalFits[point]) + Math.max(0, priorLead);
    const theirs = this.perClump((point) => rivalFits[point] - fits[point]) + Math.max(0, -priorLead);
    // Features that fit at both but not between them repeat. Among many, the last of a row coming into view settles nothing.
    const repeating = this.perClump((point) => Math.min(fits[point], rivalFits[point]) - halfwayFits[point]);
    const doubt = LEAST_DOUBT + repeating;
    return Math.min(1, (theirs + doubt) / (ours + doubt));
  }

  /** The sum over the clumps of the mean of their points' gains, so that a big echo counts no more than a small one. */
  private perClump(gainOf: (point: number) => number): number {
    const gains = new Float32Array(this.clumpCount);
    const sizes = new Float32Array(this.clumpCount);
    for (let point = 0; point < this.clumps.length; point++) {
      gains[this.clumps[point]] += Math.max(0, gainOf(point));
      sizes[this.clumps[point]]++;
    }
    return gains.reduce((total, gain, clump) => total + gain / sizes[clump], 0);
  }
}
