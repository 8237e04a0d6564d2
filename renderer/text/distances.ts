import type { Crs } from '../../service/api.js';
import { formatMeasure, parseDecimal, rounded } from './numbers.js';

export const METRES_IN = { m: 1, km: 1000, ft: 0.3048, mi: 1609.344 };
export type Unit = keyof typeof METRES_IN;

/** Without a unit it is bare: in the layer's unit, or in metres for longitude/latitude. */
export interface Distance {
  amount: number;
  unit?: Unit;
}

export function parseDistance(text: string): Distance | undefined {
  const [, digits, unit] = /^(.*?)\s*(km|mi|m|ft)?$/.exec(text.trim().toLowerCase()) ?? [];
  const amount = parseDecimal(digits ?? '');
  return amount === undefined ? undefined : { amount, unit: unit as Unit | undefined };
}

/** As the command takes it. */
export const distanceText = ({ amount, unit }: Distance): string => `${amount}${unit ?? ''}`;

/** How many bare units one `unit` is. */
export const bareSize = (unit: Unit | undefined, crs?: Crs): number =>
  unit ? METRES_IN[unit] / (crs?.metresPerUnit ?? 1) : 1;

/** The unit of a bare distance, if it is one of ours. The US survey foot counts as a foot. */
export function bareUnit(crs?: Crs): Unit | undefined {
  return crs && (Object.keys(METRES_IN) as Unit[]).find((unit) => Math.abs(bareSize(unit, crs) - 1) < 1e-5);
}

export const bareUnitName = (crs?: Crs, square = false): string =>
  `${bareUnit(crs) ?? crs?.unitName ?? 'units'}${square ? '²' : ''}`;

/** A bare distance or area, for reading. */
export function formatDistance(bare: number, crs?: Crs, square = false): string {
  const kilometre = square ? 1e6 : 1e3;
  if (bareUnit(crs) === 'm' && rounded(bare, 3) >= kilometre)
    return `${formatMeasure(bare / kilometre)} km${square ? '²' : ''}`;
  return `${formatMeasure(bare)} ${bareUnitName(crs, square)}`;
}

/** A typed distance or area as the command takes it, or nothing if it is none. */
export function parseQuantity(typed: string, area: boolean): string | undefined {
  if (!area) {
    const distance = parseDistance(typed);
    return distance && distanceText(distance);
  }
  const [, digits, unit = ''] =
    /^(.*?)\s*((?:km|mi|m|ft)2|ha|ac)?$/.exec(typed.normalize('NFKC').trim().toLowerCase()) ?? [];
  const amount = parseDecimal(digits ?? '');
  return amount === undefined ? undefined : `${amount}${unit}`;
}
