import { once } from 'node:events';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { wholeNumber } from './options.js';
import { printLines } from './print.js';

export function register(program: Command): void {
  program
    .command('app')
    .description('open the desktop app')
    .argument('[file...]', 'layers, or a project, to open')
    .option('--browser', 'serve the app to a browser on this computer')
    .option(
      '--port <n>',
      'the port for a browser, which implies --browser (default: any free one)',
      wholeNumber(0, 65535),
    )
    .option('--no-open', 'only print the address, and start no browser')
    .action(run);
}

async function run(given: string[], options: { browser?: boolean; port?: number; open: boolean }): Promise<void> {
  const { hasDisplay, openBrowser, runDesktop, surroundings } = await import('../service/launcher.js');
  const files = given.map((file) => resolve(file));
  const around = surroundings();
  if (!options.browser && options.port === undefined) {
    const ended = await runDesktop(files, around);
    if ('code' in ended) return void (process.exitCode = ended.code);
    around.say(`${ended.why}, so Tautline serves the same app to a browser.`);
  }

  const { serveToBrowser } = await import('../service/browser-mode.js');
  const served = await serveToBrowser(files, options.port ?? 0);
  const stopped = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
  printLines([served.url]);
  around.say('Open that address in a browser on this computer. Ctrl-C stops the app.');
  if (options.open && process.stdout.isTTY && hasDisplay(around)) openBrowser(served.url, around);
  await stopped;
  await served.close();
}
