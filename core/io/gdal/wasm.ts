/** gdal3.js, called through GDAL's C functions: its own wrappers fix the output folder, and drop errors. */
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import { CONFIGURATION, GdalFailure, INDIRECT_DRIVERS, type Gdal } from './driver.js';

interface Emscripten {
  ccall(name: string, returns: string, types: string[], values: (string | number)[]): number;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  UTF8ToString(pointer: number): string;
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  HEAPF64: Float64Array;
  NODEFS: unknown;
  FS: { mount(type: unknown, options: { root: string }, at: string): void; unmount(at: string): void };
}

type Start = (config: object) => Promise<{ Module: Emscripten; drivers: { vector: object } }>;

const OPEN_VECTOR_VERBOSELY = 0x04 | 0x40;
const LONGITUDE_FIRST = 0;
const POINTS_PER_CALL = 1 << 16;

export async function wasmGdal(): Promise<Gdal> {
  const require = createRequire(import.meta.url);
  const assets = join(dirname(require.resolve('gdal3.js/node')), 'dist', 'package');
  const log: string[] = [];
  const { Module, drivers } = await fromSameDrive(assets, () =>
    (require('gdal3.js/node') as Start)({
      // The package puts "./" before this path.
      path: relative('.', assets) || '.',
      env: CONFIGURATION,
      logHandler: () => {},
      errorHandler: (line: string) =>
        line.startsWith('ERROR') && log.length < 10 && log.push(line.replace(/^ERROR \d+: /, '')),
    }),
  );
  const allowed = Object.keys(drivers.vector).filter((name) => !INDIRECT_DRIVERS.test(name));
  return new WasmGdal(Module, allowed, log);
}

/** On Windows no relative path leads to another drive. */
async function fromSameDrive<T>(folder: string, start: () => Promise<T>): Promise<T> {
  if (!isAbsolute(relative('.', folder))) return start();
  const before = process.cwd();
  process.chdir(folder);
  try {
    return start();
  } finally {
    process.chdir(before);
  }
}

class WasmGdal implements Gdal {
  private readonly allocated: number[] = [];

  constructor(
    private readonly module: Emscripten,
    private readonly drivers: string[],
    private readonly errors: string[],
  ) {}

  async translate(source: string, target: string, args: string[]): Promise<number> {
    const { FS, NODEFS } = this.module;
    const real = realpathSync(source);
    FS.mount(NODEFS, { root: dirname(real) }, '/input');
    FS.mount(NODEFS, { root: realpathSync(dirname(target)) }, '/output');
    try {
      return this.convert(`/input/${basename(real)}`, `/output/${basename(target)}`, args);
    } catch (error) {
      const message = error instanceof Error ? error.message : 'it ran out of memory or met data that it cannot handle';
      throw new GdalFailure(message.replace(/\/(in|out)put\//g, ''));
    } finally {
      FS.unmount('/input');
      FS.unmount('/output');
      this.release();
    }
  }

  wktOf(definition: string): string | undefined {
    const system = this.system(definition);
    const result = this.pointers([0]);
    const known = system !== 0 && this.call('OSRExportToWkt', system, result) === 0;
    const text = this.module.HEAPU32[result / 4];
    const wkt = known ? this.module.UTF8ToString(text) : undefined;
    this.allocated.push(text);
    this.call('OSRDestroySpatialReference', system);
    this.release();
    return wkt;
  }

  transform(xy: Float64Array, fromWkt: string, toWkt: string): Float64Array {
    const [from, to] = [this.system(fromWkt), this.system(toWkt)];
    const transformation = from && to && this.call('OCTNewCoordinateTransformation', from, to);
    const moved = new Float64Array(xy.length).fill(NaN);
    const [xs, ys] = [0, 1].map(() => this.allocate(8 * POINTS_PER_CALL) / 8);
    for (let first = 0; transformation && 2 * first < xy.length; first += POINTS_PER_CALL) {
      const count = Math.min(POINTS_PER_CALL, xy.length / 2 - first);
      let heap = this.module.HEAPF64;
      for (let i = 0; i < count; i++) [heap[xs + i], heap[ys + i]] = [xy[2 * (first + i)], xy[2 * (first + i) + 1]];
      this.call('OCTTransform', transformation, count, 8 * xs, 8 * ys, 0);
      heap = this.module.HEAPF64;
      for (let i = 0; i < count; i++)
        [moved[2 * (first + i)], moved[2 * (first + i) + 1]] = [heap[xs + i], heap[ys + i]];
    }
    this.call('OCTDestroyCoordinateTransformation', transformation);
    for (const system of [from, to]) this.call('OSRDestroySpatialReference', system);
    this.release();
    return moved;
  }

  private convert(source: string, target: string, args: string[]): number {
    this.errors.length = 0;
    const input = this.call('GDALOpenEx', source, OPEN_VECTOR_VERBOSELY, this.strings(this.drivers), 0, 0);
    if (!input) throw new Error(this.errors[0] ?? 'it is in no known format');
    let claimed = 0;
    for (let i = this.call('GDALDatasetGetLayerCount', input) - 1; i >= 0; i--)
      claimed += Math.max(0, Number(this.call('OGR_L_GetFeatureCount', this.call('GDALDatasetGetLayer', input, i), 0)));
    this.errors.length = 0;
    const options = this.call('GDALVectorTranslateOptionsNew', this.strings(args), 0);
    const output = options && this.call('GDALVectorTranslate', target, 0, 1, this.pointers([input]), options, 0);
    if (output) this.call('GDALClose', output);
    this.call('GDALVectorTranslateOptionsFree', options);
    this.call('GDALClose', input);
    if (!output || this.errors.length > 0) throw new Error(this.errors[0] ?? 'it gave no reason');
    return claimed;
  }

  /** 0 if the definition is unknown. */
  private system(definition: string): number {
    const system = this.call('OSRNewSpatialReference', 0);
    this.call('OSRSetAxisMappingStrategy', system, LONGITUDE_FIRST);
    if (this.call('OSRSetFromUserInput', system, definition) === 0) return system;
    this.call('OSRDestroySpatialReference', system);
    return 0;
  }

  private call(name: string, ...values: (string | number)[]): number {
    const pointers = values.map((value) => (typeof value === 'string' ? this.string(value) : value));
    return this.module.ccall(
      name,
      'number',
      pointers.map(() => 'number'),
      pointers,
    );
  }

  private allocate(bytes: number): number {
    const pointer = this.module._malloc(bytes);
    this.allocated.push(pointer);
    return pointer;
  }

  private string(text: string): number {
    const bytes = Buffer.from(`${text}\0`);
    const pointer = this.allocate(bytes.length);
    this.module.HEAPU8.set(bytes, pointer);
    return pointer;
  }

  private pointers(values: number[]): number {
    const pointer = this.allocate(4 * values.length);
    this.module.HEAPU32.set(values, pointer / 4);
    return pointer;
  }

  private strings(texts: string[]): number {
    return this.pointers([...texts.map((text) => this.string(text)), 0]);
  }

  private release(): void {
    for (const pointer of this.allocated.splice(0)) this.module._free(pointer);
  }
}
