import { startDesktop } from './desktop.js';

startDesktop(process.argv.slice(process.defaultApp ? 2 : 1));
