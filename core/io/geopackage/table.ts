import { InputError } from '../../model/errors.js';
import type { Field, Table, Value } from '../layer.js';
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
    const columns = this.fields.map(({ name }, i) => `, ${quoted(name)} AS c${i}`).join('');
    const keys = this.fields.map((_, i) => `c${i}`);
    const byId = new Map<Value, Value[]>();
    try {
      readDatabase(path, (database) => {
        for (const row of rowsOf(
          database,
          `SELECT ${idColumn ? quoted(idColumn) : 'NULL'} AS id${columns} FROM ${quoted(table)}`,
        ))
          byId.set(
            idColumn ? row.id : byId.size,
            this.fields.map(({ type }, i) => {
              const value = row[keys[i]];
              return type === 'boolean' && (value === 0 || value === 1) ? value === 1 : value;
            }),
          );
      });
    } catch (error) {
      throw explain(error, 'read', path);
    }
    return ids.map((id) => {
      const row = byId.get(id);
      if (!row) throw changedSinceRead(this.stored);
      return row;
    });
  }
}
