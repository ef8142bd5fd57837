import type { Sweep } from './beams';
import { type Grid, type Layer, noWindow } from './layer';

/** Draws one line's sweeps on a grid, one at a time. */
export interface Painter {
  add(sweep: Sweep): void;
  finish(): Layer;
}

/** A cell with a smaller probability than this is not counted as observed. */
const LEAST_PROBABILITY = 0.1;
/** Far out, a wide beam gives no small cell that much, so the bar falls to this times the cell over the beam's width. */
const LEAST_OF_PEAK = 0.13;
/** Beyond this many standard deviations of the beam, no cell reaches either bar. */
const REACH_SIGMAS = 1.5;
const [TABLE_SIGMAS, TABLE_STEPS] = [4, 2048];
const CUMULATIVE = cumulativeNormal();

function cumulativeNormal(): Float32Array {
  const step = (2 * TABLE_SIGMAS) / TABLE_STEPS;
  let total = 0;
  return new Float32Array(TABLE_STEPS + 1).map((_, at) => {
    const z = (at - 0.5) * step - TABLE_SIGMAS;
    return (total += (step * Math.exp(-0.5 * z * z)) / Math.sqrt(2 * Math.PI));
  });
}

export function leastProbability(cellM: number, beamWidth: number, groundRangeM: number): number {
  return Math.min(LEAST_PROBABILITY, (LEAST_OF_PEAK * cellM) / ((beamWidth / 2) * groundRangeM));
}

/**
 * Each sweep adds its intensity to the cells under its beam, weighted by the probability that a Gaussian beam saw the
 * angles that the cell subtends. The cells are found by scanning across the beam's wedge, which needs no queue and
 * stops at a tile's edge.
 */
export function probabilisticPainter(grid: Grid, beamWidth: number): Painter {
  const { left, top, cellM, width, height } = grid;
  const [values, weights, quality, groundRangeM] = [0, 0, 0, 0].map(() => new Float32Array(width * height));
  const window = noWindow(grid);
  const sigma = beamWidth / 2;
  const stepsPerSlope = TABLE_STEPS / (2 * TABLE_SIGMAS * sigma);

  function add({ x, y, east, north, nadirM, nearM, farM, samples, binM }: Sweep): void {
    // In cells from here on. The scan runs along whichever axis of the grid the beam follows more closely.
    const isWide = Math.abs(east) >= Math.abs(north);
    const [column0, row0] = [(x - left) / cellM - 0.5, (top - y) / cellM - 0.5];
    const [major0, minor0, along, across] = isWide ? [column0, row0, east, -north] : [row0, column0, -north, east];
    const [majors, minors, majorStep, minorStep] = isWide ? [width, height, 1, width] : [height, width, width, 1];
    const [near, far, nadir2] = [Math.max(1, nearM / cellM), farM / cellM, (nadirM / cellM) ** 2];
    const [half, skew] = [(along + across) / 2, (along - across) / 2];
    const corner = Math.max(Math.abs(half), Math.abs(skew));
    const widest = REACH_SIGMAS * sigma * (far + 1) + corner;
    const ends = [major0 + near * along, major0 + far * along];
    const [first, last] = [
      Math.max(0, Math.ceil(Math.min(...ends) - widest)),
      Math.min(majors - 1, Math.max(...ends) + widest),
    ];
    const [binsPerCell, lastBin, farBar] = [cellM / binM, samples.length - 1.001, LEAST_OF_PEAK / sigma];
    const intensity = (off: number, out: number): number => {
      const place = Math.min(lastBin, Math.max(0, Math.sqrt(off * off + out * out + nadir2) * binsPerCell - 0.5));
      const bin = place | 0;
      return samples[bin] + (place - bin) * (samples[bin + 1] - samples[bin]);
    };
    let [leastMajor, mostMajor, leastMinor, mostMinor] = [majors, -1, minors, -1];
    for (let major = first; major <= last; major++) {
      const run = (major - major0) / along;
      const centre = minor0 + run * across;
      const reach = (REACH_SIGMAS * sigma * (run + widest) + corner) / Math.abs(along);
      const end = Math.min(minors - 1, centre + reach);
      for (let minor = Math.max(0, Math.ceil(centre - reach)); minor <= end; minor++) {
        const out = (major - major0) * along + (minor - minor0) * across;
        if (out < near || out > far) continue;
        const off = (minor - minor0) * along - (major - major0) * across;
        const a = (off + skew) / (out + half);
        const b = (off - skew) / (out - half);
        const c = (off + half) / (out - skew);
        const d = (off - half) / (out + skew);
        const probability =
          CUMULATIVE[tableIndex(Math.max(a, b, c, d) * stepsPerSlope)] -
          CUMULATIVE[tableIndex(Math.min(a, b, c, d) * stepsPerSlope)];
        if (probability <= LEAST_PROBABILITY && probability * out <= farBar) continue;
        const corners =
          intensity(off + skew, out + half) +
          intensity(off - skew, out - half) +
          intensity(off + half, out - skew) +
          intensity(off - half, out + skew);
        const cell = major * majorStep + minor * minorStep;
        values[cell] += 0.25 * probability * corners;
        weights[cell] += probability;
        quality[cell] += probability * (1 - quality[cell]);
        groundRangeM[cell] = out * cellM;
        if (major < leastMajor) leastMajor = major;
        if (minor < leastMinor) leastMinor = minor;
        if (minor > mostMinor) mostMinor = minor;
        mostMajor = major;
      }
    }
    window.fromColumn = Math.min(window.fromColumn, isWide ? leastMajor : leastMinor);
    window.endColumn = Math.max(window.endColumn, 1 + (isWide ? mostMajor : mostMinor));
    window.fromRow = Math.min(window.fromRow, isWide ? leastMinor : leastMajor);
    window.endRow = Math.max(window.endRow, 1 + (isWide ? mostMinor : mostMajor));
  }

  function finish(): Layer {
    for (let row = window.fromRow; row < window.endRow; row++) {
      for (let cell = row * width + window.fromColumn, end = row * width + window.endColumn; cell < end; cell++)
        values[cell] /= weights[cell];
    }
    return { grid, window, values, quality, groundRangeM };
  }

  return { add, finish };
}

function tableIndex(steps: number): number {
  return Math.min(TABLE_STEPS, Math.max(0, steps + TABLE_STEPS / 2 + 0.5)) | 0;
}
