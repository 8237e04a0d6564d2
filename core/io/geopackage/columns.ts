import type { Field, FieldType } from '../layer.js';

const SQL_TYPES: Record<FieldType, string> = {
  text: 'TEXT',
  integer: 'MEDIUMINT',
  integer64: 'INTEGER',
  real: 'REAL',
  boolean: 'BOOLEAN',
  date: 'DATE',
  datetime: 'DATETIME',
  blob: 'BLOB',
};

/** The types of the standard, and then SQLite's rules for any other. */
const FIELD_TYPES: [RegExp, FieldType][] = [
  [/^(TINY|SMALL|MEDIUM)INT$/, 'integer'],
  [/^BOOLEAN$/, 'boolean'],
  [/^DATE$/, 'date'],
  [/^(DATETIME|TIMESTAMP)$/, 'datetime'],
  [/^(MULTI)?(POINT|LINESTRING|POLYGON)|^GEOMETRY|BLOB/, 'blob'],
  [/INT/, 'integer64'],
  [/REAL|FLOA|DOUB|NUMERIC|DECIMAL/, 'real'],
];

const STANDARD = /^(BOOLEAN|(TINY|SMALL|MEDIUM)?INT|INTEGER|FLOAT|DOUBLE|REAL|(TEXT|BLOB)(\(\d+\))?|DATE|DATETIME)$/;

export function fieldOfColumn(name: string, declared: string): Field {
  const sqlType = declared.toUpperCase();
  const type = FIELD_TYPES.find(([pattern]) => pattern.test(sqlType))?.[1] ?? 'text';
  const width = type === 'text' ? Number(/\((\d+)\)/.exec(sqlType)?.[1]) : 0;
  return { name, type, ...(width > 0 && { width }), ...(STANDARD.test(sqlType) && { sqlType }) };
}

export function sqlTypeOf({ type, width, sqlType = '' }: Field): string {
  if (STANDARD.test(sqlType)) return sqlType;
  return type === 'text' && width ? `TEXT(${Math.ceil(width)})` : SQL_TYPES[type];
}
