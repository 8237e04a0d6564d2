import type { OpenLayer, Source } from '../../service/api.js';
import { call } from '../client/calls.js';
import { fileName } from '../text/names.js';
import { runChore, without } from './chores.js';
import { attempt, messageOf, notify } from './messages.js';
import { sourceKey } from './select.js';
import { getState, setState, watch, type SourceState } from './store.js';

const isInProject = (key: string): boolean => getState().project.layers.some(({ source }) => sourceKey(source) === key);

export function setSource(source: Source, state: SourceState): void {
  setState(({ sources }) => ({ sources: { ...sources, [sourceKey(source)]: state } }));
}

/** Reads a layer and tells of its warnings. Gives nothing if the user cancels. */
export async function readSource(source: Source): Promise<OpenLayer | undefined> {
  const open = await runChore(`Opening ${fileName(source.spec)}`, { kind: 'open', source });
  for (const warning of open?.warnings ?? []) notify('warning', warning);
  return open;
}

/** Reads the source of a layer of the project. A failure stays with the layer. */
async function loadSource(source: Source): Promise<void> {
  setSource(source, {});
  try {
    const open = await readSource(source);
    setSource(source, open ? { open } : { error: 'Reading was cancelled.' });
  } catch (error) {
    setSource(source, { error: messageOf(error) });
    notify('error', messageOf(error));
  }
  if (!isInProject(sourceKey(source))) release(sourceKey(source));
}

function release(key: string): void {
  const open = getState().sources[key]?.open;
  setState(({ sources }) => ({ sources: without(sources, key) }));
  if (open) attempt(call('closeLayer', { layer: open.id }));
}

export async function reloadSource(source: Source): Promise<void> {
  const open = getState().sources[sourceKey(source)]?.open;
  setSource(source, {});
  if (open) await call('closeLayer', { layer: open.id });
  await loadSource(source);
}

export function updateLiveLayer(open: OpenLayer): void {
  const key = Object.entries(getState().sources).find(([, state]) => state.open?.id === open.id)?.[0];
  if (key) setState(({ sources }) => ({ sources: { ...sources, [key]: { open } } }));
}

/** Keeps exactly the project's sources open, so that Undo and a change of encoding need no code of their own. */
export function keepSourcesOpen(): void {
  watch(
    ({ project }) => project.layers.map(({ source }) => source),
    (wanted) => {
      for (const source of wanted) if (!(sourceKey(source) in getState().sources)) attempt(loadSource(source));
      for (const [key, { open, error }] of Object.entries(getState().sources))
        if ((open || error) && !isInProject(key)) release(key);
    },
  );
}
