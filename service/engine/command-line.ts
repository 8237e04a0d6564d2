import { option, ruleArguments, shellLine, simplifyArguments } from '../../core/job/command-line.js';
import { levelsArguments } from '../../core/job/levels.js';
import { rankArguments } from '../../core/job/rank.js';
import type { Question } from '../api.js';
import type { Call } from '../workers/channel.js';
import { stocked } from '../workers/layers.js';
import { checkSetup } from './audits.js';
import { ladderSettings } from './scales.js';
import { goalSettings, settingsOf } from './setup.js';

/** The line to paste into a shell that does what a task does. */
export async function commandLine(request: Question<'commandLine'>, call: Call): Promise<string> {
  return shellLine(['tautline', ...(await argumentsOf(request, call))]);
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
    case 'check':
      return [
        'check',
        ...task.simplified.flatMap((layer, i) => [settings.inputs[i], stocked(layer, call).source.spec]),
        ...option('--tolerance', task.tolerance),
        ...option('--min-area', settings.minArea),
        ...ruleArguments(settings),
        ...option('--encoding', settings.encoding),
      ];
  }
}
