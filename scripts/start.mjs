// `npm start -- ARGS` is `tautline ARGS`, after setting up whatever that needs. With no arguments it opens the app.
import { setUp } from './set-up.mjs';

if (process.argv.length === 2) process.argv.push('app');
await setUp(process.argv[2] === 'app' ? ['node', 'renderer'] : ['node']);

// npm runs scripts in the project's root, but the user's paths start from where the command was typed.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import('../dist/cli.js');
