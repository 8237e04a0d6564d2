/**
 * What the page and the service say to each other. All URLs are relative to the page, which needs no token of its own.
 *
 *     POST api/NAME         one of `Calls`: JSON in, a `Reply` out
 *     GET  api/events       server-sent `ServiceEvent`s, as unnamed messages
 *     GET  api/tile?...     a `TileQuery`, answered by a Mapbox vector tile
 *     GET  api/faults?...   a `FaultTileQuery`, likewise
 *     PUT  api/upload?drop=ID&name=FILE   the bytes of a dropped file, answered by a `Reply<string>` with its path.
 *                           Files with one drop id (letters, digits, dashes) land in one folder.
 *
 * The page owns the project and its undo history. The service owns open layers, jobs and their results.
 */
import type { Audit, FaultKind, FlawKind } from '../core/audit/faults.js';
import type { Crs, Field, LayerInfo } from '../core/io/layer.js';
import type { TrackOptions } from '../core/io/tracks/options.js';
import type { Progress } from '../core/model/pace.js';
import type { Reason } from '../core/model/result.js';
import type { RuleName, Scope } from '../core/model/scene.js';

export type { Crs, FaultKind, Field, FlawKind, LayerInfo, Progress, Reason, RuleName, Scope, TrackOptions };

/** A failure that a user can cause comes with status 200, and its message is shown as it stands. */
export type Reply<T> = { value: T } | { error: string };

export type Point = [x: number, y: number];
export type Extent = [minX: number, minY: number, maxX: number, maxY: number];
export type LayerId = string;
/** The id of the job that made the result. */
export type ResultId = string;

/**
 * The map is drawn in the CRS of one open layer, its frame, and every coordinate below is in it unless said otherwise.
 * Take the first layer to simplify, so that chords are straight. Where either layer has no CRS, nothing is reprojected.
 */
export interface Framed {
  frame: LayerId;
}

// Layers

/** How to read a layer. */
export interface Source {
  /** FILE or FILE:LAYER, absolute. For a live layer, the URL of a stream server. */
  spec: string;
  encoding?: string;
  viaGdal?: boolean;
  /** Reads tracks. Tables of fixes, GPX, and lines whose M is a time need none of these. */
  track?: TrackOptions;
  /** Follows a stream server. Such a layer can only be a backdrop, and its token is never saved. */
  live?: { token?: string };
}

export interface OpenLayer extends Omit<LayerInfo, 'spec'> {
  id: LayerId;
  source: Source;
  vertices: number;
  crs?: Crs;
  /** In the layer's own CRS. Absent if it is empty. */
  extent?: Extent;
  warnings: string[];
  /** A first tolerance and the ends of a slider, as bare distances: in the layer's unit, or metres for degrees. */
  tolerance: { suggested: number; min: number; max: number };
  /** For tracks: the first and last time, in Unix seconds. */
  time?: [number, number];
  /** Rises when a live layer changes. */
  revision: number;
}

/** A feature by its position in an open layer. */
export interface FeatureAt {
  layer: LayerId;
  feature: number;
}

export interface NamedFeature extends FeatureAt {
  layerName: string;
  /** The id that QGIS shows. */
  fid: string;
  /** From a field such as `name`, if there is one. */
  label?: string;
}

/** A 64-bit integer comes as its digits, and a blob as its size in words. */
export type Cell = string | number | boolean | null;

export interface Row {
  feature: number;
  fid: string;
  cells: Cell[];
}

export interface RowOrder {
  layer: LayerId;
  /** `field` is an index into the fields. */
  sort?: { field: number; descending?: boolean };
  /** Keeps the rows with this text in any cell, whatever its case. */
  search?: string;
}

export interface Hit extends NamedFeature {
  fields: Field[];
  cells: Cell[];
  vertices: number;
  /** The feature's nearest original vertex: `at` on the map, and `own` in the layer's CRS, which is what a pin holds. */
  vertex: { index: number; at: Point; own: Point; distance: number };
}

// Settings. Distances, areas and budgets are text as the command takes it: `20`, `1.5km`, `1:50000`, `5000`, `10%`.

export interface Goal {
  kind: 'tolerance' | 'scale' | 'keep' | 'keep-each';
  value: string;
}

/** What one side of the comparison does. */
export interface Approach {
  scope: Scope;
  /** Names from `About`. Defaults: dp and hausdorff. */
  method?: string;
  measure?: string;
  areaTotal?: 'sum' | 'balance';
  gamma?: number;
}

export interface Rules {
  ignore?: RuleName[];
  relax?: string;
  direction?: boolean;
  minArea?: string;
}

export interface Input {
  layer: LayerId;
  /** In the layer's CRS. */
  pins?: Point[];
  /** Features by position. */
  spared?: number[];
}

/** What every run starts from. */
export interface Setup {
  inputs: Input[];
  context: { layer: LayerId; minDistance?: string }[];
  rules: Rules;
  approach: Approach;
}

export interface LevelSettings {
  /** Distances, scales or web zooms. */
  by: 'tolerances' | 'scales' | 'zooms';
  values: string[];
  weights?: number[];
  strategy?: string;
}

export interface RankSettings {
  objective?: string;
  algorithm?: string;
}

// Jobs

/** `auditScope` is the scope whose rules faults are counted by. Default: the approach's own, or all if it has none. */
export type SimplifyTask = { kind: 'simplify'; setup: Setup; goal: Goal; auditScope?: Scope };
export type LevelsTask = { kind: 'levels'; setup: Setup; levels: LevelSettings };
export type RankTask = { kind: 'rank'; setup: Setup; rank: RankSettings };
/** Another tool's result: one open layer for each input. It draws like any result, without reasons. */
export type CheckTask = { kind: 'check'; setup: Setup; simplified: LayerId[]; tolerance?: string };

export type Task =
  | { kind: 'open'; source: Source }
  | SimplifyTask
  | LevelsTask
  | RankTask
  | CheckTask
  /** Each approach at each bare tolerance. Faults are counted by the setup's own scope, or by all if it has none. */
  | { kind: 'sweep'; setup: Setup; approaches: Approach[]; tolerances: number[] }
  /** Writes what the command would. With `vertices`, writes that cut of a rank in place of the rank itself. */
  | {
      kind: 'export';
      result: ResultId;
      path: string;
      overwrite?: boolean;
      viaGdal?: boolean;
      vertices?: number;
      replaceM?: boolean;
    }
  /** `compared` is the other side. */
  | { kind: 'report'; result: ResultId; compared?: ResultId; path: string; overwrite?: boolean };

export interface Figures {
  before: number;
  after: number;
  maxError: number;
  /** As a bare distance. Under a budget, the error reached. */
  tolerance?: number;
}

export type AuditSummary = Pick<Audit, 'faultCount' | 'faultCounts' | 'flawCounts' | 'notes'>;

/** What each kind of task gives. */
export interface Outcomes {
  open: OpenLayer;
  /** Comes first without `audit`, while the job still runs: its tiles can be drawn from then on. */
  simplify: Figures & {
    keptBy: Record<Reason, number>;
    conflictsByRound: number[];
    /** How many paths the minimum area removed. */
    removed: number;
    warnings: string[];
    audit?: AuditSummary;
  };
  check: Figures & { audit?: AuditSummary };
  /** Finest first. */
  levels: { levels: Required<Figures>[]; warnings: string[] };
  /** `curve` samples the cuts from `before` down to `fewest` vertices. */
  rank: { before: number; fewest: number; curve: { vertices: number; maxError: number }[] };
  /** Grows while the job runs. `approach` is an index into the task's. */
  sweep: { points: { approach: number; tolerance: number; vertices: number; faults: number }[] };
  export: { files: string[]; warnings: string[] };
  report: { files: string[] };
}

export type Job<Kind extends Task['kind'] = Task['kind']> = {
  [K in Kind]: {
    id: string;
    kind: K;
    slot?: string;
    state: 'running' | 'done' | 'failed' | 'cancelled';
    /** Rises with each change, so that a reply and an event can be put in order. */
    revision: number;
    progress?: Progress;
    outcome?: Outcomes[K];
    error?: string;
  };
}[Kind];

export interface Finding {
  kind: FaultKind | FlawKind;
  /** Its place among all of the result's faults, or flaws. */
  index: number;
  at: Point;
  /** A view that shows it well. */
  extent: Extent;
  message: string;
  features: NamedFeature[];
}

/** The first event is `hello`, and then the state of each running job. `layer` says that a live layer has changed. */
export type ServiceEvent = { type: 'hello' } | { type: 'job'; job: Job } | { type: 'layer'; layer: OpenLayer };

// Tiles

/**
 * Any square of the map, so the page chooses its own grid; draw it at 512 pixels, and ask again at every zoom. The tile
 * has an extent of 4096, and drops only what would not show. A stale or empty one is an empty body with status 200.
 *
 * Its layer `shapes` holds the features, each with its position as `feature`. Where few enough vertices fall in the
 * tile, none is dropped, and its layer `vertices` holds them as points with `VertexProperties`.
 */
export interface TileQuery extends Framed {
  layer: LayerId;
  /** minX,minY,maxX,maxY */
  box: string;
  /** Absent for the original. `live` is the simplified form of a live layer. */
  result?: ResultId;
  /** Of levels: the index of one. Of a rank: the most vertices to keep. */
  cut?: number;
  /** Only this feature, to highlight it. */
  feature?: number;
}

export interface VertexProperties {
  feature: number;
  /** Its index in the original layer. */
  vertex: number;
  /** Only in the result of a simplify task. */
  reason?: Reason;
}

/** Its layer `faults` holds points with `kind`, `index` and `count`: those of a kind within a few pixels are one. */
export interface FaultTileQuery extends Framed {
  result: ResultId;
  box: string;
  /** Separated by commas. Default: all. */
  kinds?: string;
  flaws?: 'true';
}

// Projects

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

/** Each is `POST api/NAME`, with its argument as the JSON body (`{}` if it has none). */
export interface Calls {
  about(): About;
  session(): Session;
  setPreferences(request: { preferences: Record<string, unknown> }): null;
  clearRecent(): null;
  /** For the dialogs of browser mode. Default: the folder last used. */
  folder(request: { path?: string }): Folder;

  /** The layers of files opened or dropped together. Sidecars such as .dbf stand for their .shp. */
  listLayers(request: { paths: string[] }): { layers: LayerInfo[]; errors: string[] };
  closeLayer(request: { layer: LayerId }): null;
  /** Of a layer or some of its features. Null if there is nothing to draw. */
  extent(request: Framed & { layer: LayerId; features?: number[] }): Extent | null;
  /** Takes points in a layer's CRS, such as its pins, to the map. */
  toMap(request: Framed & { layer: LayerId; points: Point[] }): Point[];
  /** At most 1000 rows a call. */
  rows(request: RowOrder & { offset: number; limit: number }): { fields: Field[]; total: number; rows: Row[] };
  /** Where a feature stands in that order, or null if the search leaves it out. */
  rowOf(request: RowOrder & { feature: number }): number | null;
  /** The nearest feature of each layer that has one within `radius` or around the point, in the order given. */
  identify(request: Framed & { layers: LayerId[]; at: Point; radius: number }): Hit[];
  /** Why a vertex was kept; null if it was not. The cause is known for the latest result of `left` and of `right`. */
  explain(request: {
    result: ResultId;
    layer: LayerId;
    vertex: number;
  }): { reason: Reason; cause?: NamedFeature } | null;
  /** Where each track under way was at that time, and where each result puts it. At most 5000 tracks. */
  positions(
    request: Framed & { layer: LayerId; time: number; results: ResultId[] },
  ): { feature: number; original: Point; simplified: (Point | null)[] }[];

  /**
   * Answers at once; events tell the rest. It cancels the running job of the same slot. The slots `left` and `right`
   * each have a process of their own. A result stays until three newer ones exist in its slot.
   */
  startJob(request: { task: Task; slot?: string }): Job;
  job(request: { id: string }): Job | null;
  cancelJob(request: { id: string }): null;
  /** Faults, or the input's flaws, by kind; at most 1000 a call. `total` counts those listed, which has a cap. */
  findings(request: Framed & { result: ResultId; flaws?: boolean; kinds?: string[]; offset: number; limit: number }): {
    total: number;
    findings: Finding[];
  };
  commandLine(request: { task: SimplifyTask | LevelsTask | RankTask | CheckTask; output?: string }): string;

  /** `missing` has the indices of the layers whose files are gone. The page opens the layers. */
  openProject(request: { path: string }): { project: Project; missing: number[] };
  /** Adds `.tautline` if need be, and answers with the path. Uploaded layers are copied beside it. */
  saveProject(request: { path: string; project: Project; overwrite?: boolean }): string;
}

export type Question<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
export type Answer<Name extends keyof Calls> = ReturnType<Calls[Name]>;

// The desktop shell

export interface MenuItem {
  /** Absent for a separator. */
  label?: string;
  id?: string;
  /** Such as `CmdOrCtrl+Shift+V`. It is shown only: the page handles its own keys. */
  accelerator?: string;
  checked?: boolean;
  enabled?: boolean;
  items?: MenuItem[];
}

export interface FileDialog {
  title: string;
  filters: { name: string; extensions: string[] }[];
  /** A path, or a name in the folder last used. */
  defaultPath?: string;
}

/** `window.tautline`, under Electron only. Each `on` function returns what detaches its listener. */
export interface Bridge {
  platform: string;
  /** Empty if cancelled. */
  chooseFiles(dialog: FileDialog & { multiple?: boolean }): Promise<string[]>;
  /** Null if cancelled. The user has agreed to replace what is there. */
  chooseTarget(dialog: FileDialog): Promise<string | null>;
  /** Of a dropped File; empty if it is not on disk. */
  pathOf(file: object): string;
  /** The shell adds Cut, Copy and Paste to the menu with the id `edit`, and Quit and Window where they belong. */
  setMenu(menus: MenuItem[]): void;
  /** Closing the window then asks first. The title is the document's. */
  setUnsaved(unsaved: boolean): void;
  onMenu(listener: (id: string) => void): () => void;
  /** Files that the system asks the running app to open. */
  onOpenFiles(listener: (paths: string[]) => void): () => void;
}
