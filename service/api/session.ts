/** Projects, and what the page needs to start. */
import type { FaultKind, FlawKind } from '../../core/audit/faults.js';
import type { Source } from './layers.js';
import type { Approach, Goal, Input, LevelSettings, RankSettings, Rules } from './settings.js';

export interface ProjectLayer extends Omit<Input, 'layer'> {
  source: Source;
  name: string;
  role: 'simplify' | 'constraint' | 'backdrop';
  visible: boolean;
  colour: string;
  opacity: number;
  minDistance?: string;
}

/** Paths are absolute here, and relative in the file. */
export interface Project {
  /** The top one first. */
  layers: ProjectLayer[];
  goal: Goal;
  rules: Rules;
  sides: [left: Approach, right: Approach];
  levels?: LevelSettings;
  rank?: RankSettings;
  /** The page's own state, such as its view. It is stored as it comes, so the page checks it on the way back. */
  view?: Record<string, unknown>;
}

export interface Format {
  name: string;
  /** Without the dot; the usual one first. */
  extensions: string[];
  writable: boolean;
}

export interface About {
  version: string;
  driver: string;
  formats: Format[];
  methods: string[];
  measures: { name: string; squareUnits?: boolean; timed?: boolean }[];
  strategies: string[];
  objectives: string[];
  algorithms: string[];
  faultKinds: Record<FaultKind, { rule: string; title: string }>;
  flawTitles: Record<FlawKind, string>;
}

export interface Session {
  /** From the command line, to open when the page starts. A project file ends in `.tautline`. */
  files: string[];
  /** Layer files and projects, the latest first. */
  recent: string[];
  /** The sample's project file, and whom its data is from. */
  sample: { path: string; credit: string };
  /** As last stored. */
  preferences: Record<string, unknown>;
}

export interface Folder {
  path: string;
  parent?: string;
  separator: string;
  /** Folders first, by name, without hidden ones. */
  entries: { name: string; path: string; folder: boolean; bytes: number }[];
  /** Home, the working folder, and the drives or the root. */
  places: { name: string; path: string }[];
}
