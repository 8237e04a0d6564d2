/** Long work, and what comes of it. */
import type { Audit, FaultKind, FlawKind } from '../../core/audit/faults.js';
import type { Progress } from '../../core/model/pace.js';
import type { Reason } from '../../core/model/result.js';
import type { Scope } from '../../core/model/scene.js';
import type { Extent, LayerId, NamedFeature, OpenLayer, Point, ResultId, Source } from './layers.js';
import type { Approach, Goal, LevelSettings, RankSettings, Setup } from './settings.js';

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
