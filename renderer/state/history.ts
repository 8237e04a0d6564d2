import type { Approach, Rules } from '../../service/api.js';
import { getState, setState, type Layer, type Project, type Side } from './store.js';

const MOST_STEPS = 200;
const GESTURE_MS = 1000;

let lastGesture: { name?: string; at: number } = { at: 0 };

/** Changes the project as one step of Undo. Quick changes that name the same gesture, such as a drag, are one step. */
export function edit(label: string, change: Partial<Project>, gesture?: string): void {
  const { project, past } = getState();
  const next = { ...project, ...change };
  if (JSON.stringify(next) === JSON.stringify(project)) return;
  const continues = gesture && gesture === lastGesture.name && performance.now() - lastGesture.at < GESTURE_MS;
  lastGesture = { name: gesture, at: performance.now() };
  setState({ project: next, past: continues ? past : [...past.slice(1 - MOST_STEPS), { label, project }], future: [] });
}

export function editLayer(label: string, key: string, change: Partial<Layer>, gesture?: string): void {
  const layers = getState().project.layers.map((layer) => (layer.key === key ? { ...layer, ...change } : layer));
  edit(label, { layers }, gesture && `${gesture} ${key}`);
}

export function editRules(change: Rules): void {
  edit('change of rules', { rules: { ...getState().project.rules, ...change } });
}

export function withApproach(sides: Project['sides'], side: Side, change: Partial<Approach>): Project['sides'] {
  return sides.with(side, { ...sides[side], ...change }) as Project['sides'];
}

function travel(from: 'past' | 'future', to: 'past' | 'future'): void {
  const state = getState();
  const step = state[from].at(-1);
  if (!step) return;
  lastGesture = { at: 0 };
  setState({
    project: step.project,
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], { label: step.label, project: state.project }],
  });
}

export const undo = (): void => travel('past', 'future');
export const redo = (): void => travel('future', 'past');
