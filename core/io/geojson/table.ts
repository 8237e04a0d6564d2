import type { Field, FieldType, Table, Value } from '../layer.js';
import { freeName } from '../names.js';
import { integerType, parseInteger } from '../values.js';
import { JsonCursor } from './json.js';

/** A member of an object, with its value as JSON text. */
export type Member = [key: string, json: string];

/** Types that widen into one another, narrowest first. Any other mixture is text. */
const FAMILIES: FieldType[][] = [
  ['boolean', 'integer', 'integer64', 'real'],
  ['date', 'datetime'],
];
const DAY = String.raw`^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`;
const DATE = new RegExp(`${DAY}$`);
const DATETIME = new RegExp(String.raw`${DAY}T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$`);
export const WHOLE_NUMBER = /^-?\d+$/;

const stringOf = (json: string): string => new JsonCursor(Buffer.from(json)).string();

function typeOf(json: string): FieldType {
  if (json === 'true' || json === 'false') return 'boolean';
  if (WHOLE_NUMBER.test(json)) return integerType(parseInteger(json));
  if (!'"[{'.includes(json[0])) return 'real';
  return DATE.test(json.slice(1, -1)) ? 'date' : DATETIME.test(json.slice(1, -1)) ? 'datetime' : 'text';
}

function widest(a: FieldType, b: FieldType): FieldType {
  const family = a === b ? [a] : FAMILIES.find((types) => types.includes(a) && types.includes(b));
  return family?.[Math.max(family.indexOf(a), family.indexOf(b))] ?? 'text';
}

function valueOf(json: string | undefined, type: FieldType): Value {
  if (json === undefined || json === 'null') return null;
  if (json[0] === '"') return json.includes('\\') ? stringOf(json) : json.slice(1, -1);
  if (type === 'text') return json;
  if (json === 'true' || json === 'false') return type === 'boolean' ? json === 'true' : Number(json === 'true');
  return type === 'real' ? Number(json) : parseInteger(json);
}

/** The attributes of a GeoJSON file. They stay as its text, from which another GeoJSON file takes them unchanged. */
export class GeoJsonTable implements Table {
  private knownFields?: Field[];
  private idField?: string;

  constructor(
    private readonly bytes: Buffer,
    /** For each feature, its members other than the type, the box and the geometry: keys, and where values start. */
    private readonly features: [key: string, at: number][][],
    /** Whether the features' own ids cannot serve as feature ids, and so are a field. */
    private readonly idsAreField: boolean,
    /** The members of the collection that GeoJSON does not define. */
    readonly foreign: Member[],
  ) {}

  get fields(): Field[] {
    return (this.knownFields ??= this.findFields());
  }

  readonly row = (feature: number): Value[] => {
    const { fields } = this;
    const values = new Map(this.properties(feature));
    if (this.idField) values.set(this.idField, this.idOf(feature));
    return fields.map(({ name, type }) => valueOf(values.get(name), type));
  };

  members(feature: number): Member[] {
    return this.features[feature].map(([key, at]) => [key, new JsonCursor(this.bytes, at).raw()]);
  }

  private idOf(feature: number): string {
    return this.members(feature).find(([key]) => key === 'id')?.[1] ?? 'null';
  }

  private properties(feature: number): Member[] {
    const json = new JsonCursor(
      this.bytes,
      this.features[feature].find(([key]) => key === 'properties')?.[1] ?? this.bytes.length,
    );
    const members: Member[] = [];
    if (json.peek() === '{') json.members((key) => members.push([key, json.raw()]));
    return members;
  }

  private findFields(): Field[] {
    const types = new Map<string, FieldType | undefined>();
    const widen = (type: FieldType | undefined, json: string): FieldType | undefined =>
      json === 'null' || type === 'text' ? type : widest(type ?? typeOf(json), typeOf(json));
    const nested = new Map<string, boolean>();
    let idType: FieldType | undefined;
    for (let feature = 0; feature < this.features.length; feature++) {
      for (const [key, json] of this.properties(feature)) {
        types.set(key, widen(types.get(key), json));
        if (json !== 'null') nested.set(key, nested.get(key) !== false && '[{'.includes(json[0]));
      }
      if (this.idsAreField) idType = widen(idType, this.idOf(feature));
    }
    const fields = [...types].map(([name, type = 'text']): Field => ({
      name,
      type,
      ...(nested.get(name) && { json: true }),
    }));
    if (!idType) return fields;
    this.idField = freeName('id', [...types.keys()]);
    return [{ name: this.idField, type: idType }, ...fields];
  }
}
