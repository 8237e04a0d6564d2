import { Option, type Command } from 'commander';
import { DATE_ORDERS, type TrackOptions } from '../core/io/tracks/options.js';

const readingOptions = (): Option[] => [
  new Option('--id <field>', 'the field that groups fixes into tracks, or "none"'),
  new Option('--time <source>', 'm, z, a field, or two fields: DATE,TIME of fixes or START,END of lines'),
  new Option('--xy <x,y>', 'the coordinate columns of a table'),
  new Option('--axis-order <order>', 'of columns without names: xy is longitude first').choices(['xy', 'yx']),
  new Option('--date-order <order>', 'how to read a date such as 01/02/2024').choices(DATE_ORDERS),
  new Option('--time-zone <zone>', 'of times that name none, such as Europe/Paris (default: UTC)'),
  new Option('--time-unit <unit>', 'of times given as numbers').choices(['s', 'ms', 'days']),
  new Option('--decimal <mark>', 'the decimal mark of a table').choices(['point', 'comma']),
  new Option('--crs <EPSG:N>', 'the CRS of the coordinates in a table'),
];

const writingOption = (): Option =>
  new Option('--write <form>', 'write fixes as lines or as the kept rows (default: rows for CSV, text, GPX)').choices([
    'lines',
    'rows',
  ]);

/** Adds the options that say how tracks are read and, unless the command writes none, written. */
export function addTrackOptions(command: Command, { writes = true } = {}): Command {
  for (const option of [...readingOptions(), ...(writes ? [writingOption()] : [])])
    command.addOption(option.helpGroup('Tracks:'));
  return command;
}

/** The track options that were given, out of all of a command's. */
export function trackOptions(given: object): TrackOptions {
  const names = [...readingOptions(), writingOption()].map((option) => option.attributeName());
  return Object.fromEntries(Object.entries(given).filter(([name]) => names.includes(name)));
}
