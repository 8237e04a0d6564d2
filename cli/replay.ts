import { InvalidArgumentError, Option, type Command } from 'commander';
import { grouped } from '../core/model/counts.js';
import { wholeNumber } from './options.js';
import { printJson, printLines, printWarnings } from './print.js';
import { withFileProgress, withProgress } from './progress.js';
import { addTrackOptions, trackOptions } from './track-options.js';

export function register(program: Command): void {
  const command = program
    .command('replay')
    .description('send the fixes of a track file to a stream server, in the order of their times')
    .argument('<file>', 'tracks, as FILE or FILE:LAYER')
    .requiredOption('--to <url>', 'the server')
    .option('--speed <factor>', 'so many times as fast as it happened (default: as fast as possible)', parseSpeed)
    .option('--batch <fixes>', 'the most fixes in one request', wholeNumber(1, 10_000), 500)
    .addOption(new Option('--token <token>', "the server's token").env('TAUTLINE_TOKEN'))
    .option('--encoding <name>', 'the encoding of text in the file, where it does not say or is wrong')
    .option('--json', 'print the counts as JSON');
  addTrackOptions(command, { writes: false }).action(run);
}

function parseSpeed(text: string): number {
  const speed = Number(text.replace(/x$/i, ''));
  if (speed > 0) return speed;
  throw new InvalidArgumentError('Give a number above 0, such as 60 for a minute in each second.');
}

interface Given {
  to: string;
  speed?: number;
  batch: number;
  token?: string;
  encoding?: string;
  json?: boolean;
}

async function run(file: string, given: Given): Promise<void> {
  const { readTracks } = await import('../core/io/tracks/index.js');
  const { StreamClient } = await import('../core/stream/client.js');
  const { feedOf, replay } = await import('../core/stream/replay.js');
  const { to, token, speed = Infinity, batch, encoding } = given;
  const options = trackOptions(given);
  const client = new StreamClient(to, token || undefined);
  const { crs } = await client.health();
  const layer = await withFileProgress((pace) => readTracks(file, { ...options, encoding, pace }));
  printWarnings([...layer.warnings, ...(layer.crs ? [] : [`${file} has no CRS, and is taken to be in ${crs}.`])]);
  const feed = await feedOf(layer, crs, options);
  const { received, stored } = await withProgress((pace) => replay(feed, client, { speed, batch, pace }));
  if (given.json) printJson({ sent: received, stored });
  else printLines([`Sent ${grouped(received)} fixes, of which ${grouped(stored)} were new to the server.`]);
}
