import type { Rgb } from '../support/colours';
import type { Vector } from './view';

/** Positions are x, y, z triples from the drawing's origin, which keeps single precision enough. */
export interface Dots {
  kind: 'dots';
  positions: Float32Array;
  /** One colour, or red, green and blue for each dot. */
  colour: Rgb | Float32Array;
  /** The scale, in metres a pixel, beyond which the dots fade as they crowd, so that structure builds up out of clutter. */
  fadeScale?: number;
  sizePx: number;
  opacity: number;
}

export interface Lines {
  kind: 'lines';
  /** Two for each segment. */
  positions: Float32Array;
  colour: Rgb;
  sizePx: number;
  opacity: number;
}

export type Layer = Dots | Lines;

/** What a viewport shows: panes side by side under one view, each with its layers from the bottom up. */
export interface Drawing {
  origin: Vector;
  panes: { title: string; layers: Layer[] }[];
}
