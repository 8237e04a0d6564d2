import { commandLine } from '../engine/command-line.js';
import { run } from '../engine/run.js';
import { auditResult, cause } from '../engine/simplify.js';
import { follow } from '../live/follow.js';
import { about, listLayers, open } from '../map/catalogue.js';
import { tile } from '../map/drawings.js';
import { faultTile, findings } from '../map/findings.js';
import { explain, extent, identify, toMap } from '../map/identify.js';
import { positions } from '../map/positions.js';
import { rowOf, rows } from '../map/rows.js';

/** What a worker can be asked. Which worker is asked what is for crew.ts and service.ts to say. */
export const METHODS = {
  about,
  auditResult,
  cause,
  commandLine,
  explain,
  extent,
  faultTile,
  findings,
  follow,
  identify,
  listLayers,
  open,
  positions,
  rowOf,
  rows,
  run,
  tile,
  toMap,
};
export type Methods = typeof METHODS;
