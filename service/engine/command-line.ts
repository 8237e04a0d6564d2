import { formatOf, GEOPACKAGE } from '../../core/io/formats.js';
import { parseSpec } from '../../core/io/spec.js';
import { commandArguments, option, shellLine, simplifyArguments } from '../../core/job/command-line.js';
import { levelsArguments } from '../../core/job/levels.js';
import { rankArguments } from '../../core/job/rank.js';
import { InputError } from '../../core/model/errors.js';
import type { Question, Source } from '../api.js';
import type { Call } from '../workers/channel.js';
import { stocked } from '../workers/layers.js';
import { checkSetup } from './audits.js';
import { ladderSettings } from './scales.js';
import { goalSettings, settingsOf } from './setup.js';

/** The line to paste into a shell that does what a task does. */
export async function commandLine(request: Question<'commandLine'>, call: Call): Promise<string> {
  const { task } = request;
  const layers = [...task.setup.inputs.map(({ layer }) => layer), ...(task.kind === 'check' ? task.simplified : [])];
  const sources = layers.map((layer) => stocked(layer, call).source);
  refuseMixed(
    'encodings',
    sources.filter(({ spec }) => formatOf(parseSpec(spec).path) !== GEOPACKAGE),
    ({ encoding }) => encoding,
  );
  refuseMixed('track options', sources.slice(0, task.setup.inputs.length), ({ track = {} }) =>
    Object.entries(track)
      .filter(([, value]) => value)
      .sort()
      .join(),
  );
  return shellLine(['tautline', ...(await argumentsOf(request, call))]);
}

/** The app reads each layer in its own way, and the command all in one. */
function refuseMixed(what: string, sources: Source[], settingOf: (source: Source) => string | undefined): void {
  const other = sources.find((source) => settingOf(source) !== settingOf(sources[0]));
  if (other)
    throw new InputError(
      `No command does the same: ${sources[0].spec} and ${other.spec} are read with different ${what}, and a command ` +
        `reads all its inputs alike. Give them the same ${what}, or export from here.`,
    );
}

async function argumentsOf(
  { task, output = 'simplified.gpkg' }: Question<'commandLine'>,
  call: Call,
): Promise<string[]> {
  const settings = { ...(await settingsOf(task.kind === 'check' ? checkSetup(task) : task.setup, call)), output };
  switch (task.kind) {
    case 'simplify':
      return simplifyArguments({ ...settings, ...goalSettings(task.goal) });
    case 'levels':
      return levelsArguments({ ...settings, ...ladderSettings(task.levels) });
    case 'rank':
      return rankArguments({ ...settings, ...task.rank });
    case 'check': {
      const inputs = task.simplified.flatMap((layer, i) => [settings.inputs[i], stocked(layer, call).source.spec]);
      const encoding =
        task.simplified.map((layer) => stocked(layer, call).source.encoding).find(Boolean) ?? settings.encoding;
      return commandArguments(
        'check',
        { ...settings, inputs, encoding, output: '', tracks: { ...settings.tracks, write: undefined } },
        [...option('--tolerance', task.tolerance), ...option('--min-area', settings.minArea)],
      );
    }
  }
}
