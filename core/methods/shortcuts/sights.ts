import { AreaGauge } from '../../measures/area.js';
import { discreteFrechet } from '../../measures/discrete-frechet.js';
import { frechet, frechetSearch } from '../../measures/frechet.js';
import { hausdorff } from '../../measures/hausdorff.js';
import { sed } from '../../measures/sed.js';
import type { Brief } from '../method.js';
import { AreaSight } from './area-sight.js';
import { EndSight, VelocitySight } from './box-sights.js';
import { CLEAR, Sight } from './sight.js';
import { OneWayWedge, Wedge } from './wedge.js';

/** For a measure of which nothing is known: every chord has to be measured. */
export class BlindSight extends Sight {
  from(): void {}

  drop(): boolean {
    return true;
  }

  blocker(): number {
    return CLEAR;
  }
}

/** The sight that suits the brief's measure. See Sight for `lean`. */
export function sightFor({ course, measure, gauge, tolerance }: Brief, lean = 1): Sight {
  if (measure === hausdorff) return new Wedge(course, tolerance, lean);
  if (measure === frechet || measure === frechetSearch) return new OneWayWedge(course, tolerance, lean);
  if (measure === discreteFrechet) return new EndSight(course, tolerance, lean);
  if (measure === sed && course.time) return new VelocitySight(course, course.time, tolerance, lean);
  if (gauge instanceof AreaGauge) return new AreaSight(course, gauge, tolerance);
  return new BlindSight(course, tolerance, lean);
}
