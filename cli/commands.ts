import { version } from '../package.json';
import * as app from './app.js';
import * as check from './check.js';
import { execute } from './execute.js';
import * as levels from './levels.js';
import { printLines } from './print.js';
import { createProgram } from './program.js';
import * as rank from './rank.js';
import * as replay from './replay.js';
import * as simplify from './simplify.js';
import * as stream from './stream.js';

export const COMMANDS = [simplify, check, levels, rank, stream, replay, app];

export function runAnyCommand(words: string[]): Promise<void> {
  if (['-V', '--version'].includes(words[0])) return execute(printVersion);
  return execute(() => createProgram(COMMANDS).parseAsync(words, { from: 'user' }));
}

async function printVersion(): Promise<void> {
  const { driverName } = await import('../core/io/gdal/driver.js');
  printLines([`tautline ${version}`, `GDAL driver: ${driverName()}`]);
}
