import { call } from '../client/calls.js';
import { ExportDialog, type ExportChoice } from '../dialogs/ExportDialog.js';
import { chooseTarget } from '../dialogs/files.js';
import { runChore } from '../state/chores.js';
import { cutOf } from '../state/cuts.js';
import { notify } from '../state/messages.js';
import { auditOf, freshResult, readLayers } from '../state/select.js';
import { getState, type Side, type State } from '../state/store.js';
import { fileName } from '../text/names.js';
import { ask, Dialog } from '../ui/Dialog.js';

const SUFFIXES = { simplify: 'simplified', levels: 'levels', rank: 'ranked' };

/** The last export's path, which the command line names too. */
let lastOutput: string | undefined;

function suggestedName(suffix: string, extension: string): string {
  const name = readLayers(getState(), 'simplify')[0]?.name ?? 'layer';
  return `${name.replace(/[\\/:*?"<>|]/g, '_')}-${suffix}.${extension}`;
}

export async function exportResult(): Promise<void> {
  const choice = await ask<ExportChoice>((answer) => <ExportDialog onAnswer={answer} />);
  const result = choice && freshResult(getState(), choice.side);
  if (!choice || !result) return;
  const { format, cut, replaceM } = choice;
  const { mode, preferences } = getState();
  const defaultPath = suggestedName(SUFFIXES[cut ? 'simplify' : mode], format.extensions[0]);
  const target = await chooseTarget({ title: 'Export', filters: [format], defaultPath });
  if (!target) return;
  const written = await runChore(`Writing ${fileName(target.path)}`, {
    kind: 'export',
    result: result.job.id,
    ...target,
    replaceM,
    viaGdal: preferences.viaGdal,
    vertices: cut ? cutOf(getState(), result) : undefined,
  });
  if (!written) return notify('info', 'The export was cancelled.');
  lastOutput = target.path;
  notify('info', `Exported ${written.files[0] ?? target.path}`);
  for (const warning of written.warnings) notify('warning', warning);
}

/** A report is about the result being checked, if there is one, and else about the left side. */
const reportedSide = (state: State): Side => (state.runs[1].task?.kind === 'check' ? 1 : 0);

export const canReport = (state: State): boolean => auditOf(freshResult(state, reportedSide(state))) !== undefined;

export async function saveReport(): Promise<void> {
  const filters = [{ name: 'Web page', extensions: ['html'] }];
  const target = await chooseTarget({ title: 'Save QA report', filters, defaultPath: suggestedName('report', 'html') });
  const side = reportedSide(getState());
  const result = freshResult(getState(), side);
  if (!target || !result) return;
  const other = freshResult(getState(), side === 0 ? 1 : 0);
  const compared = other?.job.id;
  const written = await runChore('Writing the report', { kind: 'report', result: result.job.id, compared, ...target });
  notify('info', written ? `Saved ${written.files[0]}` : 'The report was cancelled.');
}

export async function copyCommandLine(side = reportedSide(getState())): Promise<void> {
  const { task } = getState().runs[side];
  if (!task) return;
  const line = await call('commandLine', { task, output: task.kind === 'simplify' ? lastOutput : undefined });
  try {
    await navigator.clipboard.writeText(line);
    notify('info', `Copied: ${line}`);
  } catch {
    await ask((answer) => (
      <Dialog wide title="Command line" onClose={answer}>
        <p className="muted">The clipboard is not available. Select the command and copy it.</p>
        <code className="selectable">{line}</code>
      </Dialog>
    ));
  }
}
