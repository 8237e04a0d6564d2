import { HOLE, LINE, POINT, SHELL } from '../../geometry/shapes.js';
import { LIMITS } from '../limits.js';
import { CurveFound, Damage } from '../problems.js';
import type { ShapesBuilder } from './builder.js';
import { HAS_M, HAS_Z, isMulti, MULTI, TYPE, TYPE_NAMES, typeNamed } from './forms.js';
import type { FeatureView, Geometry } from './view.js';

const CURVE = /^(CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE)/i;
const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|inf(inity)?)$/i;

export const looksLikeWkt = (text: string): boolean =>
  CURVE.test(text) ||
  /^(SRID=\d+;)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?Z?M?\s*(\(|EMPTY)/i.test(text);

/** Reads well-known text, as the OGC, PostGIS and QGIS spell it, into a builder. */
export class WktReader {
  private readonly pattern = /\s*([(),]|[^\s(),]+|$)/y;
  private text = '';
  private token = '';
  private dimensions = 0;
  private members: number[] = [];
  private thirdIsM = false;

  constructor(private readonly builder: ShapesBuilder) {}

  /** Adds one feature. */
  read(text: string): void {
    this.text = text;
    this.pattern.lastIndex = this.dimensions = 0;
    this.members = [];
    this.thirdIsM = false;
    this.next();
    const type = this.geometry(0);
    this.expect('');
    this.builder.endFeature(type | this.dimensions, type === TYPE.collection ? this.members : undefined);
  }

  private geometry(depth: number): number {
    if (CURVE.test(this.token)) throw new CurveFound();
    const [, name, suffix] = /^(.*?)(Z?M?)$/i.exec(this.token) ?? [];
    const type = typeNamed(name);
    if (type <= 0 || depth > LIMITS.nesting) this.fail('a geometry type');
    this.next();
    const tag = (/^(Z|M|ZM)$/i.test(this.token) ? this.next() : suffix).toUpperCase();
    if (tag) this.thirdIsM = tag === 'M';
    this.dimensions |= (tag.includes('Z') ? HAS_Z : 0) | (tag.includes('M') ? HAS_M : 0);
    const { members, builder } = this;
    const entry = members.push(type, 0) - 1;
    const firstPath = builder.pathKind.length;
    if (type === TYPE.collection) members[entry] = this.list(() => this.geometry(depth + 1));
    else {
      this.body(type);
      members[entry] = builder.pathKind.length - firstPath;
    }
    return type;
  }

  private body(type: number): void {
    const { builder } = this;
    const firstPath = builder.pathKind.length;
    if (isMulti(type)) this.list(() => this.body(type - MULTI));
    else if (type === TYPE.polygon) this.list(() => this.path(builder.pathKind.length === firstPath ? SHELL : HOLE));
    else if (type === TYPE.line) this.path(LINE);
    else {
      // The points of a MULTIPOINT may stand without brackets.
      if (NUMBER.test(this.token)) this.position();
      else if (this.list(() => this.position()) > 1) this.fail('one position in a point');
      builder.endPath(POINT);
    }
  }

  private path(kind: number): void {
    this.list(() => this.position());
    this.builder.endPath(kind);
  }

  private position(): void {
    const values: number[] = [];
    while (values.length < 4 && NUMBER.test(this.token)) values.push(Number(this.next()));
    if (values.length < 2) this.fail('a number');
    const [z, m] = this.thirdIsM ? [undefined, values[2]] : [values[2], values[3]];
    this.dimensions |= (z === undefined ? 0 : HAS_Z) | (m === undefined ? 0 : HAS_M);
    this.builder.addVertex(values[0], values[1], z, m);
  }

  /** Reads EMPTY or items in brackets, and returns how many there were. */
  private list(item: () => void): number {
    if (this.token.toUpperCase() === 'EMPTY') {
      this.next();
      return 0;
    }
    this.expect('(');
    let count = 1;
    for (item(); this.token === ','; count++) {
      this.next();
      item();
    }
    this.expect(')');
    return count;
  }

  /** Moves on, and returns the token that was current. */
  private next(): string {
    const { token } = this;
    this.token = this.pattern.exec(this.text)?.[1] ?? '';
    return token;
  }

  private expect(token: string): void {
    if (this.token !== token) this.fail(token ? `"${token}"` : 'the end');
    this.next();
  }

  private fail(expected: string): never {
    if (this.token === '') throw new Damage('its WKT is cut short, as a spreadsheet cuts a cell at 32,767 characters');
    throw new Damage(`its WKT has "${this.token.slice(0, 30)}" in place of ${expected}`);
  }
}

/** A geometry of the loaded feature as well-known text, with every digit. */
export function wktText(view: FeatureView, geometry: Geometry): string {
  const tag = (view.hasZ ? 'Z' : '') + (view.hasM ? 'M' : '');
  return `${TYPE_NAMES[geometry.type].toUpperCase()} ${tag && `${tag} `}${bodyText(view, geometry)}`;
}

function bodyText(view: FeatureView, geometry: Geometry): string {
  const { type, first, end, members } = geometry;
  if (members?.length) return `(${members.map((member) => wktText(view, member))})`;
  if (first === end) return 'EMPTY';
  if (isMulti(type)) return `(${view.parts(geometry).map((part) => bodyText(view, part))})`;
  const paths = Array.from({ length: end - first }, (_, i) => `(${view.positions(first + i, ' ', true)})`);
  return type === TYPE.polygon ? `(${paths})` : paths[0];
}
