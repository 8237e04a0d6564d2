/** Everything that a menu, a button, a key or the command search can do. */
import {
  ChevronDown,
  ChevronUp,
  Columns2,
  Download,
  FilePlus2,
  FolderOpen,
  Globe,
  Maximize,
  MousePointer2,
  PanelBottom,
  PanelLeft,
  MapPin,
  Redo2,
  Save,
  ScanSearch,
  Search,
  Shield,
  Square,
  SquareSplitHorizontal,
  Trash2,
  Undo2,
  ZoomIn,
  ZoomOut,
  type LucideIcon,
} from 'lucide-react';
import { canReport, copyCommandLine, exportResult, saveReport } from '../actions/export.js';
import { stepFinding } from '../actions/findings.js';
import { moveLayer, removeLayer, ROLES, setRole, toggleVisible } from '../actions/layers.js';
import * as open from '../actions/open.js';
import { closeProject, refreshRecent, saveProject } from '../actions/projects.js';
import { clearHeld, toggleSpared, zoomToSelection } from '../actions/tools.js';
import { call } from '../client/calls.js';
import { showAbout, showShortcuts } from '../dialogs/Help.js';
import { zoomBy, zoomToEverything, zoomToLayers } from '../map/view.js';
import { cancelJob } from '../state/chores.js';
import { findingCounts, sumOf } from '../state/findings.js';
import { stepGoal } from '../state/goal.js';
import { redo, undo } from '../state/history.js';
import { attempt } from '../state/messages.js';
import { setPreference, THEMES } from '../state/preferences.js';
import { cancelRuns } from '../state/runs.js';
import { crsOf, currentLayer, hasInputs, hasLayers, layerWithId, openOf } from '../state/select.js';
import { reloadSource } from '../state/sources.js';
import {
  getState,
  setShown,
  setState,
  showDock,
  type DockTab,
  type Layer,
  type Role,
  type State,
} from '../state/store.js';
import { showPalette } from './Palette.js';

export interface Command {
  label: string;
  icon?: LucideIcon;
  /** Such as `Mod+Shift+V`, where Mod is Cmd on macOS and Ctrl elsewhere. The first is the one shown. */
  keys?: string[];
  run(state: State): unknown;
  enabled?(state: State): boolean;
  checked?(state: State): boolean;
}

type Details = Omit<Command, 'run'>;

const choice = <Key extends keyof State>(key: Key, value: State[Key], details: Details): Command => ({
  run: () => setState({ [key]: value }),
  checked: (state) => state[key] === value,
  enabled: hasInputs,
  ...details,
});

const toggle = (part: keyof State['show'], details: Details): Command => ({
  run: ({ show }) => setShown(part, !show[part]),
  checked: ({ show }) => show[part],
  enabled: hasLayers,
  ...details,
});

const dock = (tab: DockTab, label: string, key: string): Command => ({
  label,
  keys: [key],
  run: () => showDock(tab),
  enabled: hasLayers,
});

const onLayer = (run: (layer: Layer, state: State) => unknown, details: Details): Command => ({
  run(state) {
    const layer = currentLayer(state);
    return layer && run(layer, state);
  },
  enabled: (state) => currentLayer(state) !== undefined,
  ...details,
});

const role = (value: Role): Command =>
  onLayer((layer) => setRole(layer, value), {
    label: `Role: ${ROLES[value].toLowerCase()}`,
    checked: (state) => currentLayer(state)?.role === value,
  });

const move = (by: number, details: Details): Command =>
  onLayer((layer, { project }) => moveLayer(layer.key, project.layers.indexOf(layer) + by), details);

const theme = (value: keyof typeof THEMES): Command => ({
  label: THEMES[value],
  run: () => setPreference({ theme: value }),
  checked: ({ preferences }) => preferences.theme === value,
});

const selectedRole = (state: State): Role | undefined => layerWithId(state, state.selection?.layer ?? '')?.role;
const hasFindings = (state: State): boolean => sumOf(findingCounts(state)) > 0;
const hasGoal = (state: State): boolean => hasInputs(state) && state.mode === 'simplify';
const holds = (what: 'pins' | 'spared') => (state: State) => state.project.layers.some((layer) => layer[what]?.length);

const isWorking = ({ runs, chores }: State): boolean =>
  runs.some(({ state }) => state === 'running') || Object.keys(chores).length > 0;

function cancelWork({ chores }: State): void {
  cancelRuns();
  Object.keys(chores).forEach(cancelJob);
}

/** Puts down one thing at a time: the tool, then the selection. */
function putDown({ tool }: State): void {
  setState(tool === 'identify' ? { hits: [], selection: undefined, focus: undefined } : { tool: 'identify' });
}

const table = {
  addLayers: { label: 'Add layers…', icon: FilePlus2, keys: ['Mod+Shift+V', 'Mod+L'], run: open.addLayerFiles },
  addTracks: { label: 'Add tracks…', run: open.addTracks },
  addLive: { label: 'Follow a stream…', run: open.addLiveLayer },
  openProject: { label: 'Open project…', icon: FolderOpen, keys: ['Mod+O'], run: open.openProjectFile },
  openSample: { label: 'Open the sample', run: ({ session }) => session && open.openPaths([session.sample.path]) },
  clearRecent: { label: 'Clear recent files', run: () => call('clearRecent').then(refreshRecent) },
  save: { label: 'Save project', icon: Save, keys: ['Mod+S'], run: () => saveProject(), enabled: hasLayers },
  saveAs: { label: 'Save project as…', keys: ['Mod+Shift+S'], run: () => saveProject(true), enabled: hasLayers },
  close: { label: 'Close project', run: closeProject, enabled: hasLayers },
  export: {
    label: 'Export…',
    icon: Download,
    keys: ['Mod+E'],
    run: exportResult,
    enabled: ({ runs }) => !!runs[0].task,
  },
  report: { label: 'Save QA report…', run: saveReport, enabled: canReport },
  commandLine: { label: 'Copy command line', run: () => copyCommandLine(), enabled: ({ runs }) => !!runs[0].task },
  viaGdal: {
    label: 'Read and write through GDAL',
    run: ({ preferences }) => setPreference({ viaGdal: !preferences.viaGdal }),
    checked: ({ preferences }) => preferences.viaGdal,
  },

  undo: { label: 'Undo', icon: Undo2, keys: ['Mod+Z'], run: undo, enabled: ({ past }) => past.length > 0 },
  redo: {
    label: 'Redo',
    icon: Redo2,
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    run: redo,
    enabled: ({ future }) => future.length > 0,
  },
  identify: choice('tool', 'identify', {
    label: 'Identify',
    icon: MousePointer2,
    keys: ['I', 'Mod+Shift+I'],
    enabled: hasLayers,
  }),
  pin: choice('tool', 'pin', { label: 'Pin vertices', icon: MapPin, keys: ['P'] }),
  spare: choice('tool', 'spare', { label: 'Spare features', icon: Shield, keys: ['S'] }),
  spareSelection: {
    label: 'Spare the selection',
    icon: Shield,
    keys: ['Shift+S'],
    run: ({ selection }) => selection && toggleSpared(selection.layer, selection.features),
    enabled: (state) => selectedRole(state) === 'simplify',
  },
  clearPins: { label: 'Remove all pins', run: () => clearHeld('pins'), enabled: holds('pins') },
  clearSpared: { label: 'Spare nothing', run: () => clearHeld('spared'), enabled: holds('spared') },
  deselect: { label: 'Deselect', keys: ['Escape'], run: putDown, enabled: hasLayers },
  finer: { label: 'More detail', keys: ['['], run: () => stepGoal(-1), enabled: hasGoal },
  coarser: { label: 'Less detail', keys: [']'], run: () => stepGoal(1), enabled: hasGoal },
  cancel: { label: 'Cancel the work', keys: ['Mod+.'], run: cancelWork, enabled: isWorking },

  split: choice('layout', 'split', { label: 'Side by side', icon: Columns2, keys: ['1'] }),
  swipe: choice('layout', 'swipe', { label: 'Swipe', icon: SquareSplitHorizontal, keys: ['2'] }),
  single: choice('layout', 'single', { label: 'Single map', icon: Square, keys: ['3'] }),
  flip: {
    label: 'Flip the single map',
    keys: ['X'],
    run: ({ singleSide }) => setState({ singleSide: singleSide === 0 ? 1 : 0 }),
    enabled: (state) => hasInputs(state) && state.layout === 'single',
  },
  zoomIn: { label: 'Zoom in', icon: ZoomIn, keys: ['Mod+='], run: () => zoomBy(2), enabled: hasLayers },
  zoomOut: { label: 'Zoom out', icon: ZoomOut, keys: ['Mod+-'], run: () => zoomBy(1 / 2), enabled: hasLayers },
  zoomAll: {
    label: 'Zoom to everything',
    icon: Maximize,
    keys: ['Mod+Shift+F', '0'],
    run: zoomToEverything,
    enabled: hasLayers,
  },
  zoomSelection: {
    label: 'Zoom to the selection',
    icon: ScanSearch,
    keys: ['Mod+J'],
    run: zoomToSelection,
    enabled: (state) => !!selectedRole(state),
  },
  original: toggle('original', { label: 'Show the original', keys: ['O'] }),
  vertices: toggle('vertices', { label: 'Show vertices', keys: ['V'] }),
  markers: toggle('faults', { label: 'Show fault markers', keys: ['F'] }),
  basemap: toggle('basemap', { label: 'OpenStreetMap basemap', icon: Globe, enabled: (state) => !!crsOf(state) }),
  sidebar: toggle('sidebar', { label: 'Layers and settings', icon: PanelLeft, keys: ['Mod+B', 'Mod+1'] }),
  dock: toggle('dock', { label: 'Tables and charts', icon: PanelBottom, keys: ['Mod+Shift+B'] }),
  systemTheme: theme('system'),
  lightTheme: theme('light'),
  darkTheme: theme('dark'),

  zoomLayer: onLayer((layer, state) => zoomToLayers([openOf(state, layer)?.id ?? '']), {
    label: 'Zoom to layer',
    icon: ScanSearch,
    enabled: (state) => !!openOf(state, currentLayer(state)),
  }),
  attributes: dock('attributes', 'Attribute table', 'F6'),
  visible: onLayer(toggleVisible, { label: 'Show layer', checked: (state) => currentLayer(state)?.visible ?? false }),
  roleSimplify: role('simplify'),
  roleConstraint: role('constraint'),
  roleBackdrop: role('backdrop'),
  raise: move(-1, { label: 'Move layer up', keys: ['Mod+ArrowUp'] }),
  lower: move(1, { label: 'Move layer down', keys: ['Mod+ArrowDown'] }),
  asTracks: onLayer(open.editTrackOptions, { label: 'Read as tracks…' }),
  reload: onLayer(({ source }) => reloadSource(source), { label: 'Read layer again' }),
  locate: onLayer(open.locateLayer, { label: 'Locate layer…' }),
  remove: onLayer(removeLayer, { label: 'Remove layer', icon: Trash2, keys: ['Mod+D'] }),

  faults: dock('faults', 'Faults', 'F7'),
  flaws: dock('flaws', 'Input flaws', 'Shift+F7'),
  charts: dock('charts', 'Charts', 'F9'),
  next: { label: 'Next fault', icon: ChevronDown, keys: ['N', 'F8'], run: () => stepFinding(1), enabled: hasFindings },
  previous: {
    label: 'Previous fault',
    icon: ChevronUp,
    keys: ['Shift+N', 'Shift+F8'],
    run: () => stepFinding(-1),
    enabled: hasFindings,
  },
  check: { label: 'Check another tool’s result…', run: open.addResultToCheck, enabled: hasInputs },

  palette: { label: 'Search commands…', icon: Search, keys: ['Mod+K'], run: () => showPalette() },
  shortcuts: { label: 'Keyboard shortcuts', keys: ['F1'], run: () => showShortcuts() },
  about: { label: 'About Tautline', run: () => showAbout() },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof table;
export const COMMANDS: Record<CommandId, Command> = table;

export const isEnabled = ({ enabled }: Command, state: State): boolean => enabled?.(state) ?? true;

export function runCommand(command: Command): void {
  if (isEnabled(command, getState())) attempt(command.run(getState()));
}
