/** The faults and flaws of a result, as pages and as tiles. */
import type { Fault, Flaw } from '../../core/audit/faults.js';
import { metresPerY } from '../../core/geometry/ellipsoid.js';
import type { Answer, Extent, Finding, Framed, Point, Question, ResultId } from '../api.js';
import { retrieve, type StoredAudit } from '../disk/results.js';
import { contains, grown } from '../tiles/outline.js';
import { encodeTile, GEOMETRY, TileSpace, type TileFeature } from '../tiles/vector-tile.js';
import { Cache, cacheFor } from '../workers/cache.js';
import type { Call } from '../workers/channel.js';
import { crsOfMap, resultOf } from './drawings.js';
import { pointsOnMap } from './projection.js';
import { namedInSetup } from './rows.js';

/** Markers of one kind in a square of so many pixels become one. */
const CLUSTER_PIXELS = 8;
/** A finding is shown with this many times the result's largest error around it. */
const VIEW_IN_ERRORS = 4;

interface Selection extends Framed {
  result: ResultId;
  flaws?: boolean;
  kinds?: string[];
}

interface Placed {
  finding: Fault | Flaw;
  index: number;
  at: Point;
}

const audits = new Cache<StoredAudit>(4);
const placings = cacheFor<StoredAudit, Placed[]>(2);

const auditOf = (id: ResultId, { stock }: Call): Promise<StoredAudit> =>
  audits.get(id, () => retrieve(stock.folder, id, 'audit'));

async function select(selection: Selection, call: Call): Promise<Placed[]> {
  const { result, frame, flaws, kinds } = selection;
  const audit = await auditOf(result, call);
  const all = await placings(audit).get(`${frame} ${!flaws}`, async () => {
    const listed = flaws ? audit.flaws : audit.faults;
    const points = listed.map(({ x, y }): Point => [x, y]);
    const places = await pointsOnMap(points, audit.crs, await crsOfMap(selection, call));
    return listed.map((finding, index) => ({ finding, index, at: places[index] }));
  });
  return kinds ? all.filter(({ finding }) => kinds.includes(finding.kind)) : all;
}

export async function findings(request: Question<'findings'>, call: Call): Promise<Answer<'findings'>> {
  const selected = await select(request, call);
  const page = selected.slice(request.offset, request.offset + request.limit);
  const { setup } = await resultOf(request.result, call);
  const { crs, maxError } = await auditOf(request.result, call);
  const reach = (y: number): number =>
    (VIEW_IN_ERRORS * (maxError || 1)) / (crs?.ellipsoid ? metresPerY(crs.ellipsoid, y) : 1);
  const rims = page.map(({ finding: { x, y } }): Point => [x, y + reach(y)]);
  const rimsOnMap = await pointsOnMap(rims, crs, await crsOfMap(request, call));
  const described = page.map(async ({ finding: { kind, message, features }, index, at }, i): Promise<Finding> => {
    const extent = grown([...at, ...at], Math.hypot(rimsOnMap[i][0] - at[0], rimsOnMap[i][1] - at[1]));
    const named = await Promise.all(features.map((feature) => namedInSetup(setup, feature, call)));
    return { kind, index, at, extent, message, features: named };
  });
  return { total: selected.length, findings: await Promise.all(described) };
}

export async function faultTile(query: Selection & { box: Extent }, call: Call): Promise<Uint8Array> {
  const space = new TileSpace(query.box);
  const clusters = new Map<string, TileFeature & { properties: { count: number } }>();
  for (const { finding, index, at } of await select(query, call)) {
    if (!contains(space.reach, ...at)) continue;
    const key = `${space.cell(...at, CLUSTER_PIXELS)} ${finding.kind}`;
    const cluster = clusters.get(key);
    if (cluster) cluster.properties.count++;
    else {
      const properties = { kind: finding.kind, index, count: 1 };
      clusters.set(key, { type: GEOMETRY.point, paths: [space.point(...at)], properties });
    }
  }
  return encodeTile({ faults: [...clusters.values()] });
}
