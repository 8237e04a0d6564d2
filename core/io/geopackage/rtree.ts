/**
 * The spatial index of a layer. This build of SQLite has no R*Tree module, so the tree is packed here and stored in the
 * three ordinary tables that the module keeps it in.
 */
import { hilbertOrder } from '../../geometry/hilbert-order.js';
import { emptyBox, widen } from '../geometry/view.js';
import { quoted, type Database } from './sqlite.js';
import type { Id } from './table.js';

const CELLS_PER_NODE = 51;
const CELL_BYTES = 24;
const NODE_BYTES = 4 + CELLS_PER_NODE * CELL_BYTES;
const ROOT = 1;
const EXTENSION = ['gpkg_rtree_index', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only'];

/** Features, or the nodes of one level. */
export interface Boxes {
  ids: Id[];
  /** Four numbers for each id: least x and y, then greatest. */
  bounds: Float64Array;
}

export interface Indexed {
  name: string;
  idColumn: string;
  geometryColumn: string;
}

function editSchema(database: Database, sql: string, values: string[]): void {
  database.exec('PRAGMA writable_schema = ON');
  database.run(sql, values);
  database.exec('PRAGMA writable_schema = RESET');
}

export function dropSpatialIndex(database: Database, table: string, column: string): void {
  const index = `rtree_${table}_${column}`;
  editSchema(database, 'DELETE FROM sqlite_master WHERE name = ? COLLATE NOCASE AND rootpage = 0', [index]);
  for (const part of ['node', 'rowid', 'parent']) database.exec(`DROP TABLE IF EXISTS ${quoted(`${index}_${part}`)}`);
}

/** Call it last: from then on, only a SQLite with the R*Tree module can change the layer. */
export function createSpatialIndex(database: Database, table: Indexed, features: Boxes): void {
  const index = `rtree_${table.name}_${table.geometryColumn}`;
  database.exec(`
    CREATE TABLE ${quoted(`${index}_rowid`)}(rowid INTEGER PRIMARY KEY,nodeno);
    CREATE TABLE ${quoted(`${index}_node`)}(nodeno INTEGER PRIMARY KEY,data);
    CREATE TABLE ${quoted(`${index}_parent`)}(nodeno INTEGER PRIMARY KEY,parentnode);`);
  let level = features;
  for (let depth = 0, nextNode = ROOT + 1; depth === 0 || level.ids.length > 1; depth++) {
    level = storeLevel(database, index, level, depth, nextNode);
    nextNode += level.ids.length;
  }
  database.exec(triggers(index, table));
  database.run('INSERT INTO gpkg_extensions VALUES (?, ?, ?, ?, ?)', [table.name, table.geometryColumn, ...EXTENSION]);
  const definition = `CREATE VIRTUAL TABLE ${quoted(index)} USING rtree(id, minx, maxx, miny, maxy)`;
  editSchema(database, "INSERT INTO sqlite_master VALUES ('table', ?, ?, 0, ?)", [index, index, definition]);
}

/** Stores the nodes that hold `entries`, and returns them. */
function storeLevel(database: Database, index: string, entries: Boxes, depth: number, firstNode: number): Boxes {
  const order = hilbertOrder(entries.bounds, entries.ids.length);
  const nodeCount = Math.max(1, Math.ceil(order.length / CELLS_PER_NODE));
  const nodes = { ids: [] as number[], bounds: new Float64Array(4 * nodeCount) };
  const nodeOf = new Uint32Array(order.length);
  const insert = database.prepare(`INSERT INTO ${quoted(`${index}_node`)} VALUES (?, ?)`);
  for (let n = 0; n < nodeCount; n++) {
    const node = nodeCount === 1 ? ROOT : firstNode + n;
    const cells = order.subarray(n * CELLS_PER_NODE, (n + 1) * CELLS_PER_NODE);
    const data = new DataView(new ArrayBuffer(NODE_BYTES));
    const box = emptyBox();
    data.setUint16(0, node === ROOT ? depth : 0);
    data.setUint16(2, cells.length);
    for (let cell = 0, at = 4; cell < cells.length; cell++, at += CELL_BYTES) {
      const entry = cells[cell];
      data.setBigInt64(at, BigInt(entries.ids[entry]));
      for (let axis = 0; axis < 2; axis++) {
        data.setFloat32(at + 8 + 8 * axis, -roundUp(-entries.bounds[4 * entry + axis]));
        data.setFloat32(at + 12 + 8 * axis, roundUp(entries.bounds[4 * entry + 2 + axis]));
      }
      widen(box, entries.bounds, 4 * entry);
      nodeOf[entry] = node;
    }
    insert.run([node, new Uint8Array(data.buffer)]);
    nodes.ids.push(node);
    nodes.bounds.set(box, 4 * n);
  }
  insert.finalize();
  storeOwners(database, `${index}_${depth === 0 ? 'rowid' : 'parent'}`, entries.ids, nodeOf);
  return nodes;
}

/** Sends the pairs in batches, as JSON: a call into SQLite for each would take longer than all the rest. */
function storeOwners(database: Database, table: string, ids: Id[], nodeOf: Uint32Array): void {
  const batch = 1 << 14;
  for (let first = 0; first < ids.length; first += batch) {
    const pairs = ids.slice(first, first + batch).map((id, i) => `"${id}":${nodeOf[first + i]}`);
    database.run(`INSERT INTO ${quoted(table)} SELECT CAST(key AS INTEGER), value FROM json_each(?)`, [`{${pairs}}`]);
  }
}

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** The least single-precision number that is not below `value`. */
function roundUp(value: number): number {
  single[0] = value;
  if (single[0] < value) singleBits[0] += value > 0 ? 1 : -1;
  return single[0];
}

/** The triggers by which other programs keep the index current, under the names that the standard gives them. */
function triggers(index: string, { name, idColumn, geometryColumn }: Indexed): string {
  const [tree, table, id, geometry] = [index, name, idColumn, geometryColumn].map(quoted);
  const present = `(NEW.${geometry} NOT NULL AND NOT ST_IsEmpty(NEW.${geometry}))`;
  const absent = `(NEW.${geometry} IS NULL OR ST_IsEmpty(NEW.${geometry}))`;
  const bounds = ['MinX', 'MaxX', 'MinY', 'MaxY'].map((bound) => `ST_${bound}(NEW.${geometry})`);
  const add = `INSERT OR REPLACE INTO ${tree} VALUES (NEW.${id}, ${bounds.join(', ')});`;
  const remove = `DELETE FROM ${tree} WHERE id = OLD.${id};`;
  const reshaped = `UPDATE OF ${geometry} ON ${table} WHEN OLD.${id} = NEW.${id}`;
  const renumbered = `UPDATE ON ${table} WHEN OLD.${id} != NEW.${id}`;
  return Object.entries({
    insert: `INSERT ON ${table} WHEN ${present} BEGIN ${add}`,
    update1: `${reshaped} AND ${present} BEGIN ${add}`,
    update2: `${reshaped} AND ${absent} BEGIN ${remove}`,
    update3: `${renumbered} AND ${present} BEGIN ${remove} ${add}`,
    update4: `${renumbered} AND ${absent} BEGIN DELETE FROM ${tree} WHERE id IN (OLD.${id}, NEW.${id});`,
    delete: `DELETE ON ${table} WHEN OLD.${geometry} NOT NULL BEGIN ${remove}`,
  })
    .map(([event, body]) => `CREATE TRIGGER ${quoted(`${index}_${event}`)} AFTER ${body} END;`)
    .join('\n');
}
