import type { Affine } from './affine';
import type { Region } from './raster';

/** The values of an overhead mask, in a file and in memory. */
export const MASK_VALUES = { water: 0, structure: 1, vessel: 2 } as const;

export type MaskClass = keyof typeof MASK_VALUES;

/** What stands above the water, as outlines, so that it can be drawn at any scale. Later regions cover earlier ones. */
export interface PlacedMask {
  regions: readonly Region[];
  worldFromMask: Affine;
}
