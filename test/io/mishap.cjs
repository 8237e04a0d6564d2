// Preloaded into the command, so that MISHAP=kill:N, interrupt or full strikes in the middle of an export.
const fs = process.getBuiltinModule('node:fs');
const [mishap, step] = process.env.MISHAP.split(':');
const { renameSync, writeSync } = fs;
let renames = 0;
let struck = false;

fs.renameSync = (from, to) => {
  if (mishap === 'kill' && ++renames === Number(step)) process.kill(process.pid, 'SIGKILL');
  renameSync(from, to);
};

fs.writeSync = (descriptor, ...rest) => {
  if (descriptor > 2 && mishap === 'full')
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  if (descriptor > 2 && mishap === 'interrupt' && !struck) struck = process.kill(process.pid, 'SIGINT');
  return writeSync(descriptor, ...rest);
};

process.getBuiltinModule('node:module').syncBuiltinESMExports();
