import { kernels, reserve } from './runtime';

/** Some of an image's columns through a 3 × 3 mean. The strip's outer columns are repeated, and its outer rows are zero. */
export function smoothKernel(pixels: Uint8Array, stride: number, first: number, width: number): Uint8Array {
  const rows = pixels.length / stride;
  const [image, sums, means] = reserve(pixels.length, 2 * (width + 10), width * rows);
  const { memory, smooth } = kernels();
  new Uint8Array(memory.buffer).set(pixels, image);
  smooth(image + first, stride, width, rows, sums, means);
  return new Uint8Array(memory.buffer).slice(means, means + width * rows);
}
