import { Command } from 'commander';
import { version } from '../package.json';
import * as app from './app.js';
import * as check from './check.js';
import * as levels from './levels.js';
import { printError, printLines } from './print.js';
import * as rank from './rank.js';
import * as replay from './replay.js';
import * as simplify from './simplify.js';
import * as stream from './stream.js';

/** Each adds its command, and loads the code behind it only when that command runs. */
const COMMANDS: { register(program: Command): void }[] = [simplify, check, levels, rank, stream, replay, app];

export function createProgram(): Command {
  const program = new Command('tautline')
    .description('Simplify line and polygon layers, and keep the map true.')
    .option('-V, --version', 'show the version and the GDAL driver in use')
    .enablePositionalOptions()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: printUsageError })
    .exitOverride();
  for (const command of COMMANDS) command.register(program);
  return program;
}

export async function printVersion(): Promise<void> {
  const { driverName } = await import('../core/io/gdal/driver.js');
  printLines([`tautline ${version}`, `GDAL driver: ${driverName()}`]);
}

/** Commander adds its own label, and puts a suggestion on a second line. */
function printUsageError(message: string): void {
  printError(message.replace(/^error: |\n$/g, '').replace('\n', ' '));
}
