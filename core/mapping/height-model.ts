import { cellKey } from '../geometry/points';

const CELL_M = 0.1;
const BIN_M = 0.1;
const REACH_BINS = 3;
/** How much likelier a measurement makes its own height than one far from it, which may be a second surface's. */
const PEAK_ODDS = 20;
const LOG_LIKELIHOODS = Array.from({ length: 2 * REACH_BINS + 1 }, (_, at) =>
  Math.log1p(PEAK_ODDS * Math.exp(-0.5 * (at - REACH_BINS) ** 2)),
);

/** For each cell of a class's reference frame, a discrete posterior over the heights that echo from there. */
export class HeightModel {
  /** Log posteriors by bin, up to a constant. A bin that is absent still has the uniform prior's zero. */
  private readonly cells = new Map<number, { first: number; logs: number[] }>();

  /** Bayes's rule with a Gaussian likelihood on a floor. Without the floor, two true heights would average to a false one. */
  observe(x: number, y: number, z: number): void {
    const key = cellKey(x, y, CELL_M);
    const lowest = Math.floor(z / BIN_M) - REACH_BINS;
    const cell = this.cells.get(key) ?? { first: lowest, logs: [] };
    this.cells.set(key, cell);
    for (; cell.first > lowest; cell.first--) cell.logs.unshift(0);
    while (cell.first + cell.logs.length < lowest + LOG_LIKELIHOODS.length) cell.logs.push(0);
    for (let at = 0; at < LOG_LIKELIHOODS.length; at++) cell.logs[lowest - cell.first + at] += LOG_LIKELIHOODS[at];
  }

  /** The MAP height between two bounds, if the posterior there gives it and its neighbours at least `minConfidence`. */
  predict(x: number, y: number, lowZ: number, highZ: number, minConfidence: number): number | undefined {
    const cell = this.cells.get(cellKey(x, y, CELL_M));
    if (!cell) return undefined;
    const { first, logs } = cell;
    const low = Math.ceil(lowZ / BIN_M - 0.5) - first;
    const high = Math.floor(highZ / BIN_M - 0.5) - first;
    const from = Math.max(0, low);
    const to = Math.min(logs.length - 1, high);
    let best = from;
    for (let bin = from; bin <= to; bin++) if (logs[bin] > logs[best]) best = bin;
    // A bin that holds only the flank of a peak outside the bounds is no prediction.
    if (from > to || logs[best] < LOG_LIKELIHOODS[REACH_BINS]) return undefined;
    let total = (high - low - (to - from)) * Math.exp(-logs[best]);
    let near = 0;
    for (let bin = from; bin <= to; bin++) {
      const weight = logs[best] - logs[bin] > 12 ? 0 : Math.exp(logs[bin] - logs[best]);
      total += weight;
      if (Math.abs(bin - best) <= 1) near += weight;
    }
    return near >= minConfidence * total ? (first + best + 0.5) * BIN_M : undefined;
  }
}
