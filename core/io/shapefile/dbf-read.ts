import { readFileSync } from 'node:fs';
import { InputError } from '../../model/errors.js';
import { FileWindow, readStart, stampOf } from '../disk/files.js';
import type { Field, FieldType, Table, Value } from '../layer.js';
import { Damage, explain } from '../problems.js';
import { chosenEncoding, decode, encodingNamed, guessWarning, UTF8, utf8Evidence, WESTERN } from '../text/decode.js';
import { integerType, parseInteger } from '../values.js';
import { encodingOfLanguage } from './code-pages.js';
import { DBF } from './layout.js';

interface Column {
  name: Buffer;
  letter: string;
  offset: number;
  width: number;
  decimals: number;
}

const BLOCK_BYTES = 1 << 18;
const CACHED_BLOCKS = 1024;
const LANGUAGE_AT = 29;
const SPACE = 0x20;
const WHOLE = /^[+-]?\d+$/;

/** The attributes of a shapefile. They stay on the disk, and are decoded row by row as they are asked for. */
export class DbfTable implements Table {
  readonly header: Buffer;
  readonly recordCount: number;
  /** The record of each feature: those that are not marked as deleted. */
  readonly records: number[] = [];
  /** What the .cpg of a copy must hold. */
  readonly codePage?: Buffer;
  readonly warnings: string[] = [];
  private readonly recordBytes: number;
  private readonly columns: Column[] = [];
  private readonly encoding: string;
  private readonly stamp: string;
  private readonly blocks = new Map<number, Buffer>();
  private knownFields?: Field[];

  constructor(
    private readonly path: string,
    cpgPath?: string,
    encoding?: string,
  ) {
    this.stamp = stampOf(path);
    const start = readStart(path, 1 << 16);
    if (start.length < DBF.headerBytes || start.length < start.readUInt16LE(8)) throw new Damage('it is cut short');
    this.header = start.subarray(0, start.readUInt16LE(8));
    this.recordCount = start.readUInt32LE(4);
    this.recordBytes = start.readUInt16LE(10);
    this.readColumns();
    this.codePage = encoding ? Buffer.from(chosenEncoding(encoding)) : cpgPath ? readFileSync(cpgPath) : undefined;
    const label = this.codePage?.toString().trim();
    const named = label ? encodingNamed(label) : undefined;
    if (label && !named) this.warnings.push(`${cpgPath} names no known encoding, and was ignored.`);
    const stated = named ?? encodingOfLanguage(this.header[LANGUAGE_AT]);
    const seen = this.scan(stated === undefined);
    this.encoding = stated ?? seen;
    if (!stated && seen === WESTERN) this.warnings.push(guessWarning(path));
  }

  get fields(): Field[] {
    return (this.knownFields ??= this.columns.map((column) => {
      const type = this.typeOf(column);
      return { name: this.text(column.name), type, ...(column.letter === 'C' && { width: column.width }) };
    }));
  }

  readonly row = (feature: number): Value[] => {
    const record = this.record(feature);
    return this.columns.map((column, i) => parseCell(this.cell(record, column), this.fields[i].type));
  };

  /** The bytes of a feature's record. */
  record(feature: number): Buffer {
    const perBlock = Math.ceil(BLOCK_BYTES / this.recordBytes);
    const position = this.records[feature] % perBlock;
    const first = this.records[feature] - position;
    const block = this.blocks.get(first) ?? this.readBlock(first, Math.min(perBlock, this.recordCount - first));
    return block.subarray(position * this.recordBytes, (position + 1) * this.recordBytes);
  }

  /** The file, as long as it is still the one that the shapes were read with. */
  unchangedPath(): string {
    if (stampOf(this.path) === this.stamp) return this.path;
    throw new InputError(`${this.path} has changed since it was read. Open the layer again.`);
  }

  private readBlock(first: number, count: number): Buffer {
    let file: FileWindow | undefined;
    try {
      file = new FileWindow(this.unchangedPath(), 0);
      const block = file.slice(this.header.length + first * this.recordBytes, count * this.recordBytes);
      if (this.blocks.size >= CACHED_BLOCKS) this.blocks.clear();
      this.blocks.set(first, block);
      return block;
    } catch (error) {
      throw explain(error, 'read', this.path);
    } finally {
      file?.close();
    }
  }

  private readColumns(): void {
    const { header } = this;
    let offset = 1;
    for (let at = DBF.headerBytes; at + DBF.fieldBytes <= header.length; at += DBF.fieldBytes) {
      if (header[at] === DBF.endOfHeader) break;
      const [letter, width, decimals] = [String.fromCharCode(header[at + 11]), header[at + 16], header[at + 17]];
      this.columns.push({ name: header.subarray(at, at + 11), letter, offset, width, decimals });
      offset += width;
    }
    if (header.length < DBF.headerBytes || offset > this.recordBytes)
      throw new Damage('its fields do not fit its rows');
  }

  /** Finds the records that are not deleted and, if asked, which encoding the text seems to have. */
  private scan(guess: boolean): string {
    const file = new FileWindow(this.path);
    let evidence = 0;
    try {
      if (this.header.length + this.recordCount * this.recordBytes > file.size) throw new Damage('it is cut short');
      for (const { name } of this.columns) evidence += utf8Evidence(untilZero(name));
      const perBlock = Math.ceil(BLOCK_BYTES / this.recordBytes);
      for (let first = 0; first < this.recordCount; first += perBlock) {
        const count = Math.min(perBlock, this.recordCount - first);
        const block = file.slice(this.header.length + first * this.recordBytes, count * this.recordBytes);
        for (let i = 0; i < count; i++) if (block[i * this.recordBytes] !== DBF.deleted) this.records.push(first + i);
        if (guess) evidence += utf8Evidence(block);
      }
    } finally {
      file.close();
    }
    return evidence < 0 ? WESTERN : UTF8;
  }

  /** As in GDAL, except that a wide column of whole numbers is not read as real where that would change one. */
  private typeOf(column: Column): FieldType {
    const { letter, width, decimals } = column;
    if (letter === 'D') return 'date';
    if (letter !== 'N' && letter !== 'F') return 'text';
    if (decimals > 0) return 'real';
    if (width < 19) return width < 10 ? 'integer' : 'integer64';
    let type: FieldType = 'real';
    for (let feature = 0; feature < this.records.length; feature++) {
      const text = this.cell(this.record(feature), column);
      if (/[.e]/i.test(text)) return 'real';
      const value = WHOLE.test(text) ? parseInteger(text) : 0;
      if (typeof value === 'bigint' && type !== 'text') type = integerType(value);
    }
    return type;
  }

  private cell(record: Buffer, { offset, width }: Column): string {
    return this.text(record, offset, offset + width);
  }

  /** Text ends at a zero, and the spaces around it are padding. */
  private text(bytes: Buffer, start = 0, limit = bytes.length): string {
    while (start < limit && bytes[start] === SPACE) start++;
    let end = start;
    let bits = 0;
    for (let i = start; i < limit && bytes[i] !== 0; i++) {
      if (bytes[i] !== SPACE) end = i + 1;
      bits |= bytes[i];
    }
    return bits > 0x7f ? decode(bytes.subarray(start, end), this.encoding) : bytes.toString('latin1', start, end);
  }
}

const untilZero = (bytes: Buffer): Buffer => (bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);

function parseCell(text: string, type: FieldType): Value {
  if (text === '') return null;
  if (type === 'text') return text;
  if (type === 'date') {
    const iso = text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3').replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, '$3-$1-$2');
    return /^\d{4}-(?!00)\d\d-\d\d$/.test(iso) ? iso : null;
  }
  if (type !== 'real' && WHOLE.test(text)) return parseInteger(text);
  const number = parseFloat(text.replace(',', '.'));
  return Number.isNaN(number) ? null : number;
}
