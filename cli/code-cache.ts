/**
 * Runs a CommonJS bundle from the bytecode that the build saved beside it, which spares V8 the parsing. V8 ignores
 * bytecode from another version or under other flags, and then compiles the source as usual.
 */
// An import of one of Node's modules would load all of its lazy parts too.
const fs = process.getBuiltinModule('fs');
const Module = process.getBuiltinModule('module');
const { dirname } = process.getBuiltinModule('path');
const { Script } = process.getBuiltinModule('vm');

/** The bundle is ASCII, and calls `importModule` for `import`, which a cached script cannot do. */
export function runWithCodeCache(file: string): void {
  const cache = `${file}.cache`;
  const source = fs.readFileSync(file, 'latin1');
  const script = new Script(
    `(function (exports, require, module, __filename, __dirname, importModule) {${source}\n})`,
    {
      filename: file,
      cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
    },
  );
  // The build runs the command like this, so that the cache has the functions that a run calls.
  if (process.env.TAUTLINE_SAVE_CODE_CACHE) {
    // Bytecode is valid only under the flags that it was saved with.
    process.getBuiltinModule('v8').setFlagsFromString = (): void => undefined;
    process.on('exit', () => fs.writeFileSync(cache, script.createCachedData()));
  }
  const require = Module.createRequire(file);
  // The parts that are loaded later require this one back.
  const module = (require.cache[file] = Object.assign(new Module(file), { filename: file, loaded: true }));
  script.runInThisContext()(module.exports, require, module, file, dirname(file), (name: string) => import(name));
}
