import type * as Api from '../../service/api.js';
import { call } from '../client/calls.js';
import { chooseTarget } from '../dialogs/files.js';
import { currentPlace, lookWhenOpen } from '../map/view.js';
import { notify } from '../state/messages.js';
import { fromFile, toFile } from '../state/project-file.js';
import { isUnsaved, readLayers } from '../state/select.js';
import { setSource } from '../state/sources.js';
import { EMPTY_PROJECT, getState, setState, type Project } from '../state/store.js';
import { fileName } from '../text/names.js';
import { Button } from '../ui/controls.js';
import { ask, Dialog } from '../ui/Dialog.js';

export const PROJECT_FILTER = { name: 'Tautline projects', extensions: ['tautline'] };

export async function refreshRecent(): Promise<void> {
  setState({ session: await call('session') });
}

/** Says whether the project was saved. */
export async function saveProject(elsewhere = false): Promise<boolean> {
  const { saved } = getState();
  const name = readLayers(getState(), 'simplify')[0]?.name ?? 'project';
  const target =
    saved.path && !elsewhere
      ? { path: saved.path, overwrite: true }
      : await chooseTarget({
          title: 'Save project',
          filters: [PROJECT_FILTER],
          defaultPath: saved.path ?? `${name}.tautline`,
        });
  if (!target) return false;
  const state = getState();
  const path = await call('saveProject', { ...target, project: toFile(state, currentPlace()) });
  setState({ saved: { project: state.project, path } });
  notify('info', `Saved ${path}`);
  await refreshRecent();
  return true;
}

/** Says whether the open project may be closed, after offering to save its changes. */
async function mayClose(): Promise<boolean> {
  if (!isUnsaved(getState())) return true;
  const choice = await ask<'save' | 'discard'>((answer) => (
    <Dialog
      title="Save the project?"
      onClose={answer}
      action={{ label: 'Save', run: () => answer('save') }}
      aside={<Button onClick={() => answer('discard')}>Don’t save</Button>}
    >
      <p>Its layers, settings and pins have changes that are not saved. The layer files are not affected.</p>
    </Dialog>
  ));
  return choice === 'discard' || (choice === 'save' && (await saveProject()));
}

function replaceProject(project: Project, path?: string): void {
  setState({
    project,
    saved: { project, path },
    past: [],
    future: [],
    current: project.layers.find(({ role }) => role === 'simplify')?.key,
    selection: undefined,
    hits: [],
    level: undefined,
    detail: undefined,
    tool: 'identify',
  });
}

export async function closeProject(): Promise<void> {
  if (!(await mayClose())) return;
  replaceProject(EMPTY_PROJECT);
  setState({ mode: 'simplify' });
}

function markMissing({ source }: Api.ProjectLayer): void {
  setSource(source, { error: `${fileName(source.spec)} is no longer at ${source.spec}.` });
}

export async function openProject(path: string): Promise<void> {
  const { project: stored, missing } = await call('openProject', { path });
  if (!(await mayClose())) return;
  const { project, place, view } = fromFile(stored);
  // Closing first makes every layer be read afresh.
  replaceProject(EMPTY_PROJECT);
  for (const index of missing) markMissing(stored.layers[index]);
  lookWhenOpen(place ?? 'everything');
  setState(view);
  // The sample is part of the installation, so Save asks where to put it.
  replaceProject(project, path === getState().session?.sample.path ? undefined : path);
  await refreshRecent();
}
