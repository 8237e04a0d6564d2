import { TILE_PIXELS, type Block } from './protocol.js';

export type Context = OffscreenCanvasRenderingContext2D;

/** In device pixels. */
export const tileSize = ({ pixelRatio }: Block): number => Math.round(TILE_PIXELS * pixelRatio);

/** It is drawn by this thread. On the graphics card, a dense layer would hold up the page's own frames. */
export function blankCanvas(width: number, height: number): Context {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('The browser gave no canvas to draw on.');
  return context;
}
