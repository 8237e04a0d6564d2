import { InputError } from '../../model/errors.js';
import type { Field, FieldType, Table, Value } from '../layer.js';
import { explain } from '../problems.js';
import { quoted, readDatabase, rowsOf } from './sqlite.js';

export type Id = number | bigint;

/** Where the rows of a layer lie. */
export interface Stored {
  path: string;
  table: string;
  /** Undefined for a view without a key, whose rows are told by position. */
  idColumn?: string;
  ids: Id[];
}

export const fromInOrder = (table: string, idColumn?: string): string =>
  `FROM ${quoted(table)} t${idColumn ? ` ORDER BY t.${quoted(idColumn)}` : ''}`;

export const changedSinceRead = ({ path, table }: Stored): InputError =>
  new InputError(`The layer "${table}" of ${path} has changed since it was read. Open it again.`);

/** The attributes of a GeoPackage layer. They are loaded when the first row is asked for. */
export class GeoPackageTable implements Table {
  private rows?: Value[][];

  constructor(
    readonly fields: Field[],
    readonly stored: Stored,
  ) {}

  readonly row = (feature: number): Value[] => (this.rows ??= this.load())[feature];

  private load(): Value[][] {
    const { path, table, idColumn, ids } = this.stored;
    const { fields } = this;
    const columns = fields.map(({ name }, i) => `, t.${quoted(name)} AS c${i}`).join('');
    const keys = fields.map((_, i) => `c${i}`);
    const sql = `SELECT ${idColumn ? quoted(idColumn) : 'NULL'} AS id${columns} ${fromInOrder(table, idColumn)}`;
    const rows: Value[][] = [];
    try {
      readDatabase(path, (database) => {
        for (const row of rowsOf(database, sql))
          if (!idColumn || row.id === ids[rows.length])
            rows.push(fields.map(({ type }, i) => typed(row[keys[i]], type)));
      });
    } catch (error) {
      throw explain(error, 'read', path);
    }
    if (rows.length !== ids.length) throw changedSinceRead(this.stored);
    return rows;
  }
}

const typed = (value: Value, type: FieldType): Value =>
  type === 'boolean' && (value === 0 || value === 1) ? value === 1 : value;
