import { Option, type Command } from 'commander';
import { WINDOWS, type WindowName } from '../core/stream/window.js';
import { addRuleOptions, ruleSettings, wholeNumber } from './options.js';
import { printLines, printWarnings } from './print.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export function register(program: Command): void {
  const command = program
    .command('stream')
    .description('run a server that simplifies tracks as their fixes arrive')
    .addOption(
      new Option('--store <file|url>', 'FILE.gpkg, or postgres://...').env('TAUTLINE_STORE').makeOptionMandatory(),
    )
    .requiredOption('--tolerance <distance>', 'how far a dropped fix may be from its synchronised position')
    .option('--crs <EPSG:N>', 'the CRS of the fixes', 'EPSG:4326')
    .addOption(
      new Option('--window <kind>', 'close a window at its worst fix, or before its last')
        .choices(WINDOWS)
        .default('nopw'),
    )
    .option('--measure <name|file.mjs>', 'the error of a chord', 'sed')
    .option('--port <number>', '0 picks a free one', wholeNumber(0, 65535), 8780)
    .option('--host <address>', 'where to listen; anything but loopback needs a token', '127.0.0.1')
    .addOption(new Option('--token <token>', 'demand this of every client').env('TAUTLINE_TOKEN'))
    .option('--rebuild', 'simplify the stored fixes again if the store was made with other settings')
    .option('--via-gdal', 'read context through GDAL');
  addRuleOptions(command).action(run);
}

interface Given {
  store: string;
  tolerance: string;
  crs: string;
  window: WindowName;
  measure: string;
  port: number;
  host: string;
  token?: string;
  rebuild?: boolean;
  viaGdal?: boolean;
}

async function run(given: Given, command: Command): Promise<void> {
  const { crsFromCode } = await import('../core/io/crs.js');
  const { loadPolicy } = await import('../core/stream/policy.js');
  const { startServer } = await import('../core/stream/server.js');
  const { loadMeasure } = await import('./measure.js');
  const { store, tolerance, window, viaGdal, host, port, rebuild } = given;
  const settings = { ...ruleSettings(command), tolerance, window, viaGdal };
  const crs = await crsFromCode(given.crs);
  const { policy, warnings } = await loadPolicy(settings, crs, await loadMeasure(given.measure));
  printWarnings(warnings);
  const warn = (message: string): void => printWarnings([message]);
  const server = await startServer({ store, crs, policy, host, port, token: given.token || undefined, rebuild, warn });

  // Once these handlers are gone, a second signal ends the process at once, which the store survives.
  await new Promise<void>((resolve) => {
    const stop = (): void => resolve(STOP_SIGNALS.forEach((signal) => process.off(signal, stop)));
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
    printLines([server.url]);
  });
  await server.close();
}
