import { withHeader } from './cloud-writers';

export interface LabelledPatch {
  /** An index into the object classes. */
  label: number;
  source: (typeof SOURCES)[number];
  pixels: Uint8Array;
}

const SOURCES = ['simulator', 'model', 'operator'] as const;

/** A NumPy array of bytes with a row per patch: its label, who gave that, and its pixels. */
export function writePatches(patches: readonly LabelledPatch[], pixelCount: number): Uint8Array {
  const width = 2 + pixelCount;
  const rows = new Uint8Array(patches.length * width);
  patches.forEach(({ label, source, pixels }, at) => {
    rows.set([label, SOURCES.indexOf(source)], at * width);
    rows.set(pixels, at * width + 2);
  });
  const description = `${`{'descr': '|u1', 'fortran_order': False, 'shape': (${patches.length}, ${width}), }`.padEnd(117)}\n`;
  const bytes = withHeader(`?NUMPY\x01\x00${String.fromCharCode(description.length)}\x00${description}`, rows);
  bytes[0] = 0x93;
  return bytes;
}
