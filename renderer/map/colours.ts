import type { Inks } from './painter/protocol.js';

/** From Okabe and Ito's palette for colour-blind readers. Its vermilion and yellow are kept for faults and rules. */
export const LAYER_COLOURS = ['#0072b2', '#009e73', '#cc79a7', '#56b4e9', '#8c6d31'];
export const POINT_COLOUR = '#374151';

type MapInks = Inks & Record<'original' | 'selection' | 'held' | 'marker', string>;

const LIGHT: MapInks = {
  paper: '#ffffff',
  outline: '#1c2330',
  fault: '#d55e00',
  flaw: '#7b3294',
  kept: '#f0e442',
  original: '#a3a9b3',
  selection: '#f2c200',
  held: '#7b3294',
  marker: '#1c2330',
};

const DARK: MapInks = {
  ...LIGHT,
  paper: '#14171c',
  outline: '#14171c',
  fault: '#ff9147',
  flaw: '#d3a4f0',
  original: '#5f6875',
  held: '#d3a4f0',
  marker: '#f4f6f9',
};

export const inksOf = (dark: boolean): MapInks => (dark ? DARK : LIGHT);

/** A layer's colour on the map. The dark theme lightens it, the more the darker it is. */
export function themed(colour: string, dark: boolean, alpha = 1): string {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) || 0);
  const brightest = Math.max(...channels) / 255;
  const white = dark ? 0.15 + 0.8 * (1 - brightest) ** 1.3 : 0;
  return `rgb(${channels.map((channel) => Math.round(channel + (255 - channel) * white)).join(' ')} / ${alpha})`;
}
