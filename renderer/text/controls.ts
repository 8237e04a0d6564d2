/** The labels of the controls that stand for the command's options, and the engine's messages in their terms. */
import type { TrackOptions } from '../../service/api.js';
import { titleOf } from './names.js';

type Choices = Record<string, string>;

export const TRACK_FIELDS: [keyof TrackOptions, label: string, placeholder: string][] = [
  ['id', 'Track id', 'A field, or none for one track'],
  ['time', 'Time', 'A field, m or z'],
  ['timeZone', 'Time zone', 'UTC, unless the times name one'],
  ['xy', 'Coordinates', 'The two columns of a table: X,Y'],
  ['crs', 'CRS', 'For a table, such as EPSG:4326'],
];
export const TRACK_CHOICES: [keyof TrackOptions, label: string, choices: Choices][] = [
  ['dateOrder', 'Dates', { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' }],
  ['timeUnit', 'Times count', { s: 'Seconds', ms: 'Milliseconds', days: 'Spreadsheet days' }],
  ['axisOrder', 'Axis order', { xy: 'x or longitude first', yx: 'y or latitude first' }],
  ['decimal', 'Decimal mark', { point: 'Point', comma: 'Comma' }],
  ['write', 'Export as', { lines: 'Lines', rows: 'The kept rows' }],
];
export const AREA_TOTALS: Choices = { '': 'Largest area', sum: 'Sum of areas', balance: 'Balance of areas' };

/** Ends a message that names a control of the track dialog. */
export const TRACK_HINT = ' See File > Add tracks, or Layer > Read as tracks.';

interface Control {
  label: string;
  /** How the control shows the word after the flag, or nothing if that word is no value of it. */
  show?(word: string): string | undefined;
  ofTracks?: boolean;
}

const among = (choices: Choices) => (word: string) => (Object.hasOwn(choices, word) ? choices[word] : undefined);
const typed = (word: string): string | undefined => (/^[A-Z\d]|,|^(m|z|none)$/.test(word) ? word : undefined);
const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const CONTROLS = new Map<string, Control>([
  ...TRACK_FIELDS.map(([name, label]) => [flagOf(name), { label, show: typed, ofTracks: true }] as const),
  ...TRACK_CHOICES.map(([name, label, all]) => [flagOf(name), { label, show: among(all), ofTracks: true }] as const),
  ['area-total', { label: 'Minimise', show: among(AREA_TOTALS) }],
  ['algorithm', { label: 'Algorithm', show: titleOf }],
  ['method', { label: 'Method', show: titleOf }],
  ['measure', { label: 'Measure', show: titleOf }],
  ['gamma', { label: 'Gamma' }],
  ['tolerance', { label: 'Tolerance' }],
  ['tolerances', { label: 'Tolerances' }],
  ['scale', { label: 'Map scale' }],
  ['scales', { label: 'Scales' }],
  ['zooms', { label: 'Web zooms' }],
  ['keep', { label: 'Budget' }],
  ['keep-each', { label: 'Budget for each feature' }],
  ['min-area', { label: 'Smallest island' }],
  ['min-distance', { label: 'Min. distance' }],
  ['relax', { label: 'Crossings move' }],
  ['encoding', { label: 'Encoding' }],
]);

/** Advice that takes more than a label in place of a flag. */
const PHRASES: [RegExp, string][] = [
  [/Give --keep(?:-each)? (\d+) or more/, 'Set the budget to $1 vertices or more'],
  [/(?:, add a layer to it as .*)?, (?:or add|with) --overwrite/, ''],
  [/Add --replace-m to allow that.*/, 'To allow that, choose the “Contents” that replace it.'],
  [/as --context/, 'the role “Constraint”'],
  [/leave --area-total out/, `“${AREA_TOTALS['']}”`],
  [/(--[a-z-]+) \w+ or \w+ settles it/, '$1 settles it'],
  [/A higher --max-cost allows more/, 'The command can be allowed more'],
  [/Give (?=--)/g, 'Set '],
  [/give (?=--)/g, 'set '],
];
const FLAG = /(?<=^|\s)--([a-z][a-z-]*)(?: (\w(?:[\w,:-]*\w)?))?/g;

/** A message of the service, with the app's controls where it names the command's flags. */
export function inAppTerms(message: string): string {
  let hint = '';
  const phrased = PHRASES.reduce((text, [from, to]) => text.replace(from, to), message);
  const labelled = phrased.replace(FLAG, (whole, flag: string, word?: string) => {
    const control = CONTROLS.get(flag);
    if (!control) return whole;
    if (control.ofTracks) hint = TRACK_HINT;
    const value = word && control.show?.(word);
    return value ? `“${control.label}: ${value}”` : `“${control.label}”${word ? ` ${word}` : ''}`;
  });
  return labelled + hint;
}
