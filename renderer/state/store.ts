import { create } from 'zustand';
import type * as Api from '../../service/api.js';

export const SIDES = [0, 1] as const;
/** The left map or the right. */
export type Side = (typeof SIDES)[number];
export const SIDE_NAMES = ['Left', 'Right'] as const;

/** A `checked` layer is another tool's result, which the right map shows while the layer is visible. */
export type Role = Api.ProjectLayer['role'] | 'checked';

export interface Layer extends Omit<Api.ProjectLayer, 'role'> {
  /** Names the layer for as long as the page lives, whatever happens to its source. */
  key: string;
  role: Role;
}

/** Everything that Undo brings back. */
export interface Project extends Omit<Api.Project, 'layers' | 'view'> {
  layers: Layer[];
  /** What another tool's result is held to. */
  checkTolerance?: string;
}

export interface Step {
  label: string;
  project: Project;
}

/** A source that is being read has neither. */
export interface SourceState {
  open?: Api.OpenLayer;
  error?: string;
}

export type SideTask = Api.SimplifyTask | Api.CheckTask | Api.LevelsTask | Api.RankTask;

export interface Result {
  task: SideTask;
  job: Api.Job<SideTask['kind']>;
}

export interface Run {
  /** What the settings ask for now. */
  task?: SideTask;
  state?: Api.Job['state'];
  error?: string;
  /** What the map draws. It answers an earlier task until the current one has an outcome. */
  result?: Result;
}

export interface Message {
  id: number;
  level: 'info' | 'warning' | 'error';
  text: string;
  time: Date;
  dismissed?: boolean;
}

export interface Preferences {
  theme: 'system' | 'light' | 'dark';
  viaGdal: boolean;
}

export const LAYOUTS = ['split', 'swipe', 'single'] as const;
export const MODES = ['simplify', 'levels', 'rank'] as const;
export type DockTab = 'faults' | 'flaws' | 'attributes' | 'charts' | 'messages';

export interface State {
  /** Absent only until the service has first answered. */
  about?: Api.About;
  session?: Api.Session;
  connected: boolean;
  preferences: Preferences;
  dark: boolean;

  project: Project;
  past: Step[];
  future: Step[];
  /** The project as it was last opened or saved, and where. */
  saved: { project: Project; path?: string };
  /** By `sourceKey`. */
  sources: Record<string, SourceState>;

  mode: (typeof MODES)[number];
  runs: [Run, Run];
  /** The titles of the running jobs other than the sides', by id. */
  chores: Record<string, string>;
  /** The level on show. Absent, it follows the zoom. */
  level?: number;
  /** The most vertices that the cut of a rank keeps. */
  detail?: number;
  /** The moment on the time slider, in Unix seconds. */
  time?: number;

  layout: (typeof LAYOUTS)[number];
  singleSide: Side;
  tool: 'identify' | 'pin' | 'spare';
  show: Record<'original' | 'vertices' | 'faults' | 'basemap' | 'sidebar' | 'dock', boolean>;
  dock: DockTab;
  /** The ground size of a pixel, as a bare distance. */
  pixelSize: number;

  /** The key of the layer that the Layer menu and the attribute table work on. */
  current?: string;
  selection?: { layer: Api.LayerId; features: number[] };
  hits: Api.Hit[];
  /** The map that was clicked for them. */
  hitSide: Side;
  faultSide: Side;
  /** Empty for every kind. */
  findingKind: Record<'faults' | 'flaws', string>;
  /** The finding that the maps show, and its row in the list that `list` names. */
  focus?: { list: string; row: number; finding: Api.Finding };
  messages: Message[];
}

export const EMPTY_PROJECT: Project = {
  layers: [],
  // The first layer to simplify sets the tolerance.
  goal: { kind: 'tolerance', value: '' },
  rules: {},
  sides: [{ scope: 'all' }, { scope: 'unconstrained' }],
};

export const useApp = create<State>(() => ({
  connected: true,
  preferences: { theme: 'system', viaGdal: false },
  dark: false,
  project: EMPTY_PROJECT,
  past: [],
  future: [],
  saved: { project: EMPTY_PROJECT },
  sources: {},
  mode: 'simplify',
  runs: [{}, {}],
  chores: {},
  layout: 'split',
  singleSide: 0,
  tool: 'identify',
  show: { original: true, vertices: true, faults: true, basemap: false, sidebar: true, dock: true },
  dock: 'faults',
  pixelSize: 1,
  hits: [],
  hitSide: 0,
  faultSide: 1,
  findingKind: { faults: '', flaws: '' },
  messages: [],
}));

/** By a side or a chore's id. It changes many times a second, so it is kept apart from the rest. */
export const useProgress = create<Record<string, Api.Progress | undefined>>(() => ({}));

export const { getState, setState } = useApp;

/** Calls `react` now, and again whenever what `select` gives has changed as JSON. Gives what stops it. */
export function watch<T>(select: (state: State) => T, react: (value: T) => void): () => void {
  let last: string | undefined | null = null;
  function check(): void {
    const value = select(getState());
    const text = JSON.stringify(value);
    if (text === last) return;
    last = text;
    react(value);
  }
  const stop = useApp.subscribe(check);
  check();
  return stop;
}

export function setShown(part: keyof State['show'], shown: boolean): void {
  setState(({ show }) => ({ show: { ...show, [part]: shown } }));
}

export function showDock(dock: DockTab): void {
  setState(({ show }) => ({ dock, show: { ...show, dock: true } }));
}
