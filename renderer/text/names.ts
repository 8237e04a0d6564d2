import type { NamedFeature, Reason, Scope } from '../../service/api.js';

const TITLES: Record<string, string> = {
  dp: 'Douglas-Peucker',
  'visvalingam-weighted': 'Weighted Visvalingam',
  frechet: 'Fréchet',
  'discrete-frechet': 'Discrete Fréchet',
  sed: 'Time (SED)',
  cao: 'Cao',
  dnc: 'Divide and conquer',
  'bottom-up': 'Bottom-up',
  'top-down': 'Top-down',
};

/** The title of a method, measure, strategy, objective or algorithm. A new one needs no entry. */
export const titleOf = (name: string): string =>
  TITLES[name] ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll('-', ' ');

export const titled = (names: string[]): { value: string; label: string }[] =>
  names.map((value) => ({ value, label: titleOf(value) }));

export const SCOPES: Record<Scope, string> = {
  all: 'Constrained',
  independent: 'Each feature alone',
  'context-only': 'Constraint layers only',
  unconstrained: 'Unconstrained',
};

/** What a vertex is kept for. `cause` leads in the feature that made it so. */
export const REASONS: Record<Reason, { label: string; why: string; cause?: string }> = {
  tolerance: { label: 'Tolerance', why: 'The line needs it to stay within the tolerance.' },
  end: { label: 'End', why: 'A line ends here, or a ring starts.' },
  ring: { label: 'Ring', why: 'The ring needs it to keep an area.' },
  shared: { label: 'Shared borders', why: 'Lines meet or part here.', cause: 'Shared with' },
  contacts: { label: 'No new contacts', why: 'Without it, lines would cross or touch.', cause: 'Would meet' },
  crossings: { label: 'Crossings stay', why: 'Without it, a crossing would move or go.', cause: 'Crosses' },
  sides: { label: 'Same side', why: 'Without it, something would change sides.', cause: 'Would pass over' },
  relation: { label: 'Same relations', why: 'Without it, a constraint would be met or left.', cause: 'Because of' },
  'min-distance': { label: 'Minimum distance', why: 'Without it, the line would come too near.', cause: 'Near' },
  direction: { label: 'Same direction', why: 'Without it, the line would lie another way.', cause: 'Seen from' },
  pin: { label: 'Pinned', why: 'You pinned this vertex.' },
  spare: { label: 'Spared', why: 'You spared this feature, or its neighbour.' },
};

export const featureName = ({ layerName, fid, label }: NamedFeature): string =>
  label ? `${label} (${layerName} #${fid})` : `${layerName} #${fid}`;

export const fileName = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;
export const folderOf = (path: string): string => path.slice(0, path.length - fileName(path).length);
export const stemOf = (path: string): string => fileName(path).replace(/\.[^.]*$/, '');
export const extensionOf = (path: string): string => /\.([^.\\/]+)$/.exec(path)?.[1].toLowerCase() ?? '';
