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
import type { Field, LayerInfo } from '../core/io/layer.js';
import type { Reason } from '../core/model/result.js';
import type { CheckTask, Finding, Job, LevelsTask, RankTask, SimplifyTask, Task } from './api/jobs.js';
import type { Extent, Framed, Hit, LayerId, NamedFeature, Point, ResultId, Row, RowOrder } from './api/layers.js';
import type { About, Folder, Project, Session } from './api/session.js';

export type { FaultKind, FlawKind } from '../core/audit/faults.js';
export type { Crs, Field, LayerInfo } from '../core/io/layer.js';
export type { TrackOptions } from '../core/io/tracks/options.js';
export type { Progress } from '../core/model/pace.js';
export type { Reason } from '../core/model/result.js';
export type { RuleName, Scope } from '../core/model/scene.js';
export type * from './api/bridge.js';
export type * from './api/jobs.js';
export type * from './api/layers.js';
export type * from './api/session.js';
export type * from './api/settings.js';
export type * from './api/tiles.js';

/** A failure that a user can cause comes with status 200, and its message is shown as it stands. */
export type Reply<T> = { value: T } | { error: string };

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
   * each have a process of their own. A result stays until three newer ones exist in its slot. A page
   * that writes its slots as `left@PAGE` has them to itself.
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
