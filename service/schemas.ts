/** Checks what comes from the page, or from a project file, against the types in api.ts. */
import { z } from 'zod';
import { DATE_ORDERS } from '../core/io/tracks/options.js';
import { RULE_NAMES } from '../core/model/scene.js';
import type { Calls, Project, Question } from './api.js';

const MOST_IN_A_PAGE = 1000;

const text = z.string();
const count = z.int().nonnegative();
const flag = z.boolean().optional();
const point = z.tuple([z.number(), z.number()]);
/** A name in one of the engine's tables. A path to a module is not one, so nothing here can make a command load code. */
const name = text.regex(/^[a-z][a-z\d-]*$/, 'expected a built-in name').optional();
const scope = z.enum(['all', 'independent', 'context-only', 'unconstrained']);
const anyRecord = z.record(text, z.unknown());

const track = z
  .object({
    id: text,
    time: text,
    xy: text,
    axisOrder: z.enum(['xy', 'yx']),
    dateOrder: z.enum(DATE_ORDERS),
    timeZone: text,
    timeUnit: z.enum(['s', 'ms', 'days']),
    decimal: z.enum(['point', 'comma']),
    crs: text,
    write: z.enum(['lines', 'rows']),
  })
  .partial();

export const source = z.object({
  spec: text,
  encoding: text.optional(),
  viaGdal: flag,
  track: track.optional(),
  live: z.object({ token: text.optional() }).optional(),
});

const goal = z.object({ kind: z.enum(['tolerance', 'scale', 'keep', 'keep-each']), value: text });
const approach = z.object({
  scope,
  method: name,
  measure: name,
  areaTotal: z.enum(['sum', 'balance']).optional(),
  gamma: z.number().optional(),
});
const rules = z.object({ ignore: z.array(z.enum(RULE_NAMES)), relax: text, direction: flag, minArea: text }).partial();
const held = { pins: z.array(point).optional(), spared: z.array(count).optional() };
const setup = z.object({
  inputs: z.array(z.object({ layer: text, ...held })),
  context: z.array(z.object({ layer: text, minDistance: text.optional() })),
  rules,
  approach,
});
const levels = z.object({
  by: z.enum(['tolerances', 'scales', 'zooms']),
  values: z.array(text),
  weights: z.array(z.number()).optional(),
  strategy: name,
});
const rank = z.object({ objective: name, algorithm: name });

export const projectLayer = z.object({
  source,
  name: text,
  role: z.enum(['simplify', 'constraint', 'backdrop']),
  visible: z.boolean(),
  colour: text,
  opacity: z.number().min(0).max(1),
  minDistance: text.optional(),
  ...held,
});

export const project = z.object({
  layers: z.array(projectLayer),
  goal,
  rules,
  sides: z.tuple([approach, approach]),
  levels: levels.optional(),
  rank: rank.optional(),
  view: anyRecord.optional(),
}) satisfies z.ZodType<Project>;

const runs = [
  z.object({ kind: z.literal('simplify'), setup, goal, auditScope: scope.optional() }),
  z.object({ kind: z.literal('levels'), setup, levels }),
  z.object({ kind: z.literal('rank'), setup, rank }),
  z.object({ kind: z.literal('check'), setup, simplified: z.array(text), tolerance: text.optional() }),
] as const;
const target = { result: text, path: text, overwrite: flag };
const task = z.discriminatedUnion('kind', [
  ...runs,
  z.object({ kind: z.literal('open'), source }),
  z.object({ kind: z.literal('sweep'), setup, approaches: z.array(approach), tolerances: z.array(z.number()) }),
  z.object({ kind: z.literal('export'), ...target, viaGdal: flag, vertices: count.optional(), replaceM: flag }),
  z.object({ kind: z.literal('report'), ...target, compared: text.optional() }),
]);

const nothing = z.unknown().transform(() => undefined);
const framed = z.object({ frame: text });
const page = { offset: count, limit: count.transform((limit) => Math.min(limit, MOST_IN_A_PAGE)) };
const rowOrder = z.object({
  layer: text,
  sort: z.object({ field: count, descending: flag }).optional(),
  search: text.optional(),
});

export const REQUESTS: { [Name in keyof Calls]: z.ZodType<Question<Name>> } = {
  about: nothing,
  session: nothing,
  setPreferences: z.object({ preferences: anyRecord }),
  clearRecent: nothing,
  folder: z.object({ path: text.optional() }),
  listLayers: z.object({ paths: z.array(text) }),
  closeLayer: z.object({ layer: text }),
  extent: framed.extend({ layer: text, features: z.array(count).optional() }),
  toMap: framed.extend({ layer: text, points: z.array(point) }),
  rows: rowOrder.extend(page),
  rowOf: rowOrder.extend({ feature: count }),
  identify: framed.extend({ layers: z.array(text), at: point, radius: z.number().nonnegative() }),
  explain: z.object({ result: text, layer: text, vertex: count }),
  positions: framed.extend({ layer: text, time: z.number(), results: z.array(text) }),
  startJob: z.object({ task, slot: text.optional() }),
  job: z.object({ id: text }),
  cancelJob: z.object({ id: text }),
  findings: framed.extend({ result: text, flaws: flag, kinds: z.array(text).optional(), ...page }),
  commandLine: z.object({ task: z.discriminatedUnion('kind', runs), output: text.optional() }),
  openProject: z.object({ path: text }),
  saveProject: z.object({ path: text, project, overwrite: flag }),
};

const countInQuery = z.coerce.number().int().nonnegative().optional();
const box = text
  .transform((numbers) => numbers.split(',').map(Number))
  .pipe(z.tuple([z.number(), z.number(), z.number(), z.number()]))
  .refine(([minX, minY, maxX, maxY]) => minX < maxX && minY < maxY, 'expected a box with an area');

export const tileQuery = framed.extend({
  layer: text,
  box,
  result: text.optional(),
  cut: countInQuery,
  feature: countInQuery,
});

export const faultTileQuery = framed.extend({
  result: text,
  box,
  kinds: text.transform((kinds) => kinds.split(',')).optional(),
  flaws: z.stringbool().optional(),
});

/** The first thing that is wrong, in a few words. */
export const complaint = ({ issues: [{ path, message }] }: z.ZodError): string =>
  path.length > 0 ? `${path.join('.')}: ${message}` : message;
