import { InputError } from '../../model/errors.js';
import { offsetOf } from './time-text.js';

const DAY = 86_400;

/** Gives the instants at which a zone's clocks show a time: two in the hour that autumn repeats, earlier first. */
export type Zone = (clock: number) => number[];

export function zoneNamed(name: string): Zone {
  const fixed = offsetOf(name);
  if (fixed !== undefined) return (clock) => [clock - fixed];
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(
      `--time-zone "${name}" is not a time zone. Give a name such as Europe/Paris, or an offset such as +02:00.`,
    );
  }
  const offsetAt = (instant: number): number =>
    offsetOf(/GMT([+-]\d\d:\d\d)?/.exec(format.format(1000 * instant))?.[0] ?? '') ?? 0;
  const byDay = new Map<number, [before: number, after: number]>();
  return (clock) => {
    const day = Math.floor(clock / DAY);
    const [before, after] = byDay.get(day) ?? [offsetAt((day - 1) * DAY), offsetAt((day + 2) * DAY)];
    byDay.set(day, [before, after]);
    const offsets = before === after ? [] : [before, after].filter((offset) => offsetAt(clock - offset) === offset);
    return (offsets.length > 0 ? offsets : [before]).map((offset) => clock - offset);
  };
}
