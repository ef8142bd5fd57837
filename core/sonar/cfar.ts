import { cfarKernel, CFAR_GAIN_ONE, type CfarParameters, type CfarVariant } from '../kernels/cfar';
import type { Settings } from '../settings/schema';
import type { PolarImage } from './frame';

/** Constant false alarm rate detection along each beam: 1 where a cell stands out from the noise at nearby ranges. */
export function detectCfar(image: PolarImage, settings: Settings['detection']): Uint8Array {
  return cfarKernel(image.pixels, image.bearings.length, cfarParameters(settings));
}

export function cfarParameters(settings: Settings['detection']): CfarParameters {
  const { variant, trainingCells, guardCells, falseAlarmRate, minIntensity } = settings;
  const averaged = variant === 'ca' ? 2 * trainingCells : trainingCells;
  const gain = Math.round((CFAR_GAIN_ONE * thresholdFactor(variant, trainingCells, falseAlarmRate)) / averaged);
  return { variant, trainingCells, guardCells, gain, minIntensity };
}

/** The multiple of the noise estimate that exponential noise exceeds at the given rate, with `cells` on each side. */
export function thresholdFactor(variant: CfarVariant, cells: number, falseAlarmRate: number): number {
  let [low, high] = [0, 1000];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (falseAlarmRateAt(variant, cells, middle) > falseAlarmRate) low = middle;
    else high = middle;
  }
  return low;
}

function falseAlarmRateAt(variant: CfarVariant, cells: number, factor: number): number {
  if (variant === 'ca') return (1 + factor / (2 * cells)) ** (-2 * cells);
  const base = 2 + factor / cells;
  let smallestOf = 0;
  for (let k = 0, term = 2 * base ** -cells; k < cells; k++) {
    smallestOf += term;
    term *= (cells + k) / (k + 1) / base;
  }
  return variant === 'soca' ? smallestOf : 2 * (base - 1) ** -cells - smallestOf;
}
