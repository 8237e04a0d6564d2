import { HOLE, LINE, POINT, SHELL } from '../../geometry/shapes.js';
import type { ShapesBuilder } from '../geometry/builder.js';
import { HAS_M, HAS_Z, isMulti, MULTI, TYPE, typeNamed } from '../geometry/forms.js';
import { LIMITS } from '../limits.js';
import type { JsonCursor } from './json.js';

/** Reads GeoJSON geometries into a builder. A fourth number in a position is taken for M. */
export class GeometryReader {
  private dimensions = 0;
  private members: number[] = [];

  constructor(
    private readonly json: JsonCursor,
    private readonly builder: ShapesBuilder,
  ) {}

  /** Adds the geometry or null at the cursor as one feature. */
  read(): void {
    if (this.json.peek() === 'n') {
      this.json.skip();
      return this.builder.endFeature();
    }
    this.dimensions = 0;
    this.members = [];
    const type = this.geometry(0);
    this.builder.endFeature(type | this.dimensions, type === TYPE.collection ? this.members : undefined);
  }

  private geometry(depth: number): number {
    const { json, builder, members } = this;
    if (depth > LIMITS.nesting) json.fail('less nesting');
    const type = this.typeAhead();
    const entry = members.push(type, 0) - 1;
    const firstPath = builder.pathKind.length;
    let done = false;
    json.members((key) => {
      if (key !== (type === TYPE.collection ? 'geometries' : 'coordinates') || done || json.peek() === 'n')
        return json.skip();
      done = true;
      if (type !== TYPE.collection) return this.coordinates(type);
      json.items(() => {
        this.geometry(depth + 1);
        members[entry]++;
      });
    });
    if (type !== TYPE.collection) members[entry] = builder.pathKind.length - firstPath;
    return type;
  }

  /** The type may stand after the coordinates, which cannot be read without it. */
  private typeAhead(): number {
    const { json } = this;
    const start = json.at;
    let type = 0;
    for (let more = json.enter('{}'); more; more = json.more('{}')) {
      if (json.key() === 'type') {
        type = typeNamed(json.string());
        break;
      }
      json.skip();
    }
    json.at = start;
    return type > 0 ? type : json.fail('a geometry of a known type');
  }

  private coordinates(type: number): void {
    const { json, builder } = this;
    const firstPath = builder.pathKind.length;
    if (isMulti(type)) json.items(() => this.coordinates(type - MULTI));
    else if (type === TYPE.line) this.path(LINE);
    else if (type === TYPE.polygon) json.items(() => this.path(builder.pathKind.length === firstPath ? SHELL : HOLE));
    else {
      this.position();
      builder.endPath(POINT);
    }
  }

  private path(kind: number): void {
    for (let more = this.json.enter('[]'); more; more = this.json.more('[]')) this.position();
    this.builder.endPath(kind);
  }

  private position(): void {
    const { json } = this;
    if (!json.enter('[]')) return;
    const x = json.number();
    const y = json.more('[]') ? json.number() : json.fail('a second coordinate');
    const z = json.more('[]') ? json.number() : undefined;
    const m = z !== undefined && json.more('[]') ? json.number() : undefined;
    while (m !== undefined && json.more('[]')) json.skip();
    this.dimensions |= (z === undefined ? 0 : HAS_Z) | (m === undefined ? 0 : HAS_M);
    this.builder.addVertex(x, y, z, m);
  }
}
