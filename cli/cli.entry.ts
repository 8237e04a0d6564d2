#!/usr/bin/env node
import { runWithCodeCache } from './code-cache.js';

// Much of a small `simplify` is the time it takes to start, so that command has a bundle of its own.
if (process.argv[2] === 'simplify')
  runWithCodeCache(process.getBuiltinModule('path').join(import.meta.dirname, 'simplify.cjs'));
else await (await import('./commands.js')).runAnyCommand(process.argv.slice(2));
