import { hausdorff } from '../../measures/hausdorff.js';
import type { Brief } from '../method.js';
import { RunHull } from './hull.js';

/** A brief that holds for every tolerance. */
export type Survey = Omit<Brief, 'tolerance'>;

/**
 * Sets `errors[j - first]` to the error of the chord from `first` to each j up to `last`. An error over `limit` may be
 * any value over it.
 */
export type ChordErrors = (first: number, last: number, errors: Float64Array, limit?: number) => void;

/** Hulls need one scale for all vertices, which longitude/latitude does not have. */
export const suitsHulls = ({ course, measure }: Survey): boolean => measure === hausdorff && !course.scale;

export function chordErrors(survey: Survey): ChordErrors {
  if (!suitsHulls(survey))
    return (first, last, errors, limit) => {
      for (let j = first + 1; j <= last; j++) errors[j - first] = survey.gauge.error(first, j, limit);
    };
  const hull = new RunHull(survey.course.xy);
  return (first, last, errors) => {
    hull.startAt(first);
    for (let j = first + 1; j <= last; j++) {
      hull.add(j);
      errors[j - first] = hull.errorTo(j);
    }
  };
}
