import { Command } from 'commander';
import { printError } from './print.js';

/** Each of `commands` adds itself, and loads the code behind it only when it runs. */
export function createProgram(commands: { register(program: Command): void }[]): Command {
  const program = new Command('tautline')
    .description('Simplify line and polygon layers, and keep the map true.')
    .option('-V, --version', 'show the version and the GDAL driver in use')
    .enablePositionalOptions()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: printUsageError })
    .exitOverride();
  for (const command of commands) command.register(program);
  return program;
}

/** Commander adds its own label, and puts a suggestion on a second line. */
function printUsageError(message: string): void {
  printError(message.replace(/^error: |\n$/g, '').replace('\n', ' '));
}
