/**
 * Runs a CommonJS bundle from the bytecode that the build saved beside it, which spares V8 the parsing. Bytecode that
 * does not fit is ignored, and the source is compiled as usual.
 */
// An import of one of Node's modules would load all of its lazy parts too.
const fs = process.getBuiltinModule('fs');
const Module = process.getBuiltinModule('module');
const { dirname } = process.getBuiltinModule('path');
const { Script } = process.getBuiltinModule('vm');
const { crc32 } = process.getBuiltinModule('zlib');

const SEAL_BYTES = 4;

/** The bundle is ASCII, and calls `importModule` for `import`, which a cached script cannot do. */
export function runWithCodeCache(file: string): void {
  const cache = `${file}.cache`;
  const source = fs.readFileSync(file);
  const wrapped = `(function (exports, require, module, __filename, __dirname, importModule) {${source.toString('latin1')}\n})`;
  const script = new Script(wrapped, { filename: file, cachedData: readBytecode(cache, source) });
  // The build runs the command like this, so that the cache has the functions that a run calls.
  if (process.env.TAUTLINE_SAVE_CODE_CACHE) {
    // Bytecode is valid only under the flags that it was saved with.
    process.getBuiltinModule('v8').setFlagsFromString = (): void => undefined;
    process.on('exit', () => writeBytecode(cache, source, script.createCachedData()));
  }
  const require = Module.createRequire(file);
  // The parts that are loaded later require this one back.
  const module = (require.cache[file] = Object.assign(new Module(file), { filename: file, loaded: true }));
  script.runInThisContext()(module.exports, require, module, file, dirname(file), (name: string) => import(name));
}

/** V8 checks little but its own version and the length of the source, and would crash on damaged bytecode. */
function sealOf(source: Buffer, bytecode: Buffer): Buffer {
  const seal = Buffer.alloc(SEAL_BYTES);
  seal.writeUInt32LE(crc32(bytecode, crc32(source, crc32(`${process.version} ${process.platform} ${process.arch}`))));
  return seal;
}

function readBytecode(cache: string, source: Buffer): Buffer | undefined {
  if (!fs.existsSync(cache)) return undefined;
  const saved = fs.readFileSync(cache);
  const bytecode = saved.subarray(0, -SEAL_BYTES);
  return sealOf(source, bytecode).equals(saved.subarray(-SEAL_BYTES)) ? bytecode : undefined;
}

function writeBytecode(cache: string, source: Buffer, bytecode: Buffer): void {
  fs.writeFileSync(cache, Buffer.concat([bytecode, sealOf(source, bytecode)]));
}
