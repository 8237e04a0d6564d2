#!/usr/bin/env node
// Most of a small `simplify` is the time it takes to start, so that command has a bundle of its own.
if (process.argv[2] === 'simplify') process.getBuiltinModule('module').createRequire(import.meta.url)('./simplify.cjs');
else await (await import('./commands.js')).runAnyCommand(process.argv.slice(2));
