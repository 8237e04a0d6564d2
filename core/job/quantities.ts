/** Distances, areas, scales and budgets as people type them. `option` names the setting in a refusal. */
import type { Budget } from '../engine/options.js';
import type { Crs } from '../io/layer.js';
import { InputError } from '../model/errors.js';
import type { Result } from '../model/result.js';
import type { Quantity } from './settings.js';

const METRES = new Map(Object.entries({ m: 1, km: 1000, ft: 0.3048, mi: 1609.344 }));
const SQUARE_METRES = new Map([
  ...[...METRES].map(([unit, metres]) => [`${unit}2`, metres * metres] as const),
  ['ha', 10_000],
  ['ac', 4046.8564224],
]);
/** What the eye tells apart on a printed map is 0.2 mm: a metre on the ground for each 5,000 of scale. */
const SCALE_PER_METRE = 5000;

const NUMBER_AND_SUFFIX = /^\+?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(\S*)$/;
const GROUPED_DIGITS = /^[1-9]\d{0,2}([,.'’_ ])\d{3}(?:\1\d{3})*$/;

/** NFKC turns `²` into `2`, and no-break spaces into plain ones. */
const tidy = (quantity: Quantity): string => String(quantity).normalize('NFKC').trim().toLowerCase();
const ungrouped = (text: string): string => (GROUPED_DIGITS.test(text) ? text.replace(/\D/g, '') : text);

function split(text: string): [amount: number, suffix: string] {
  const match = NUMBER_AND_SUFFIX.exec(text);
  return match ? [Number(match[1]), match[2]] : [NaN, ''];
}

function convert(quantity: Quantity, option: string, crs: Crs | undefined, power: 1 | 2): number {
  const units = power === 1 ? METRES : SQUARE_METRES;
  const [amount, unit] = split(tidy(quantity).replace('^2', '2'));
  const size = unit === '' ? 1 : units.get(unit);
  if (size === undefined || !Number.isFinite(amount * size)) {
    const comma = String(quantity).includes(',') ? ' Write a decimal point, and no thousands separator.' : '';
    throw new InputError(
      `${option} "${quantity}" is not ${power === 1 ? 'a distance' : 'an area'}. Give a number of 0 or more, ` +
        `alone or with one of the units ${[...units.keys()].join(', ')}.${comma}`,
    );
  }
  if (unit === '') return amount;
  if (!crs)
    throw new InputError(
      `${option} ${quantity} cannot be converted, because the input has no CRS. ` +
        `Give a bare number in the unit of its coordinates, or give the file a CRS.`,
    );
  return (amount * size) / crs.metresPerUnit ** power;
}

/** A distance in the unit of the scene. */
export const distanceIn = (distance: Quantity, crs: Crs | undefined, option: string): number =>
  convert(distance, option, crs, 1);

/** An area in the square unit of the scene. */
export const areaIn = (area: Quantity, crs: Crs | undefined, option: string): number => convert(area, option, crs, 2);

/** The N of `1:N`, which may also be written `1/N`, `N`, `1:50,000`, `1:50k` or `1:2.5M`. */
export function parseScale(scale: Quantity, option: string): number {
  const text = tidy(scale).replace(/^1\s*[:/]\s*/, '');
  const [amount, suffix] = split(typeof scale === 'number' ? text : ungrouped(text));
  const denominator = amount * (suffix === '' ? 1 : suffix === 'k' ? 1e3 : suffix === 'm' ? 1e6 : NaN);
  if (denominator >= 1 && Number.isFinite(denominator)) return denominator;
  throw new InputError(`${option} "${scale}" is not a map scale. Write it as 1:50000.`);
}

/** The distance, in the unit of the scene, that is 0.2 mm on a map of this scale. */
export function toleranceAtScale(scale: Quantity, crs: Crs | undefined, option: string): number {
  const metres = parseScale(scale, option) / SCALE_PER_METRE;
  if (crs) return metres / crs.metresPerUnit;
  throw new InputError(
    `${option} needs to know the input's unit, and the input has no CRS. ` +
      `Give a tolerance in the unit of its coordinates, or give the file a CRS.`,
  );
}

export function parseBudget(budget: Quantity, option: string): Budget {
  const text = tidy(budget);
  const [amount, suffix] = split(typeof budget === 'number' ? text : ungrouped(text));
  if (suffix === '%' && amount > 0 && amount <= 100) return { share: amount / 100 };
  if (suffix === '' && Number.isSafeInteger(amount) && amount > 0) return { count: amount };
  throw new InputError(
    `${option} "${budget}" is not a budget. Give a whole number of vertices, such as 5000, or a share up to 100%, such as 10%.`,
  );
}

/** What distances in a scene of this CRS are measured in, for showing to the user. */
export function unitOf(crs: Crs | undefined): string {
  if (!crs) return 'units';
  return crs.metresPerUnit === 1 ? 'm' : crs.unitName;
}

export function overBudgetWarning({ overBudget }: Pick<Result, 'overBudget'>): string[] {
  if (!overBudget?.features) return [];
  const { features, vertices } = overBudget;
  return [
    `Features that need more than their budget keep what they must: ${features}, with ${vertices} more vertices in all.`,
  ];
}
