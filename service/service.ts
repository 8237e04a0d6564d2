import { dirname, join, resolve } from 'node:path';
import { makeScratchFolder, removeFolder } from '../core/io/disk/scratch.js';
import type { Job, Outcomes, ServiceEvent, Task } from './api.js';
import { Crew } from './crew.js';
import { listFolder } from './disk/folders.js';
import { Memory } from './disk/memory.js';
import { readProject, writeProject } from './disk/project-file.js';
import { removeResult } from './disk/results.js';
import { Uploads } from './disk/uploads.js';
import { createHandler, type Backend } from './handler.js';
import { RESOURCES } from './installation.js';
import { Jobs, type Assignment } from './jobs.js';
import { OpenLayers } from './open-layers.js';
import { Rush } from './rush.js';
import type { Spawn, Stock } from './workers/channel.js';

const SAMPLE = {
  path: join(RESOURCES, 'sample', 'Adriatic.tautline'),
  credit: 'Countries from Natural Earth (public domain). Towns from GeoNames (CC BY 4.0).',
};

/** The page, its API and its tiles. It holds no geometry, so it never keeps its host's thread busy. */
export interface Service {
  fetch(request: Request): Response | Promise<Response>;
  /** The files that the page opens whenever it starts, in place of any offered before. */
  offer(files: string[]): void;
  /** Where a dialog should open. */
  lastFolder(): string;
  /** Ends the workers, and removes results and uploads. */
  close(): void;
}

/** `home` is the folder of the user's recent files and preferences. */
export function createService({ spawn, home }: { spawn: Spawn; home: string }): Service {
  const folder = makeScratchFolder();
  const uploads = new Uploads(join(folder, 'uploads'));
  const memory = new Memory(home, [folder, RESOURCES]);
  let offered: string[] = [];
  let everyPageHasLeft = false;
  const listeners = new Set<(event: ServiceEvent) => void>();
  const announce = (event: ServiceEvent): void => listeners.forEach((listener) => listener(event));

  const crew: Crew = new Crew(spawn, (): Stock => ({ folder, layers: layers.stocked }));
  const rush = new Rush();
  const layers = new OpenLayers(crew, (layer) => announce({ type: 'layer', layer }));
  const jobs = new Jobs({
    onChange: (job) => announce({ type: 'job', job }),
    onForget: (id) => void removeResult(folder, id),
  });

  async function perform(task: Task, slot: string | undefined, assignment: Assignment): Promise<Job['outcome']> {
    if (task.kind === 'open') return layers.open(task.source, assignment);
    if ('path' in task) memory.change({ folder: dirname(resolve(task.path)) });
    const { id, signal, onNote } = assignment;
    return crew.withWorker(slot, async (worker) => {
      const running = worker.call('run', { task, id }, assignment);
      if (task.kind !== 'simplify') return running;
      const outcome = (await rush.include(running)) as Outcomes['simplify'];
      onNote({ outcome });
      await rush.lull(signal);
      return { ...outcome, audit: await worker.call('auditResult', { id }, assignment) };
    });
  }

  function stopAllWork(): void {
    for (const job of jobs.running()) jobs.cancel(job.id);
    layers.closeAll();
  }

  const answers: Backend['answers'] = {
    about: () => crew.ask('about', {}),
    session() {
      // A page that starts, as after a reload, opens its own layers. What pages that have gone left serves no one.
      if (everyPageHasLeft) {
        stopAllWork();
        jobs.forgetResults();
      }
      everyPageHasLeft = false;
      crew.warmUp();
      return { files: offered, recent: memory.recent(), sample: SAMPLE, preferences: memory.preferences() };
    },
    setPreferences: ({ preferences }) => memory.change({ preferences }),
    clearRecent: () => memory.change({ recent: [] }),
    folder: ({ path }) => listFolder(path ?? memory.lastFolder()),

    async listLayers(request) {
      const { files, ...listing } = await crew.ask('listLayers', request);
      memory.remember(files);
      return listing;
    },
    closeLayer: ({ layer }) => layers.close(layer),
    extent: (request) => crew.ask('extent', request),
    toMap: (request) => crew.ask('toMap', request),
    rows: (request) => crew.ask('rows', request),
    rowOf: (request) => crew.ask('rowOf', request),
    identify: (request) => crew.ask('identify', request),
    async explain(request) {
      const maker = crew.side(jobs.get(request.result)?.slot);
      const cause = await maker?.call('cause', request).catch(() => undefined);
      return crew.ask('explain', { ...request, cause });
    },
    positions: (request) => crew.ask('positions', request),
    findings: (request) => crew.ask('findings', request),
    commandLine: (request) => crew.ask('commandLine', request),

    startJob: ({ task, slot }) => jobs.start(task.kind, slot, (assignment) => perform(task, slot, assignment)),
    job: ({ id }) => jobs.get(id) ?? null,
    cancelJob: ({ id }) => jobs.cancel(id),

    async openProject({ path }) {
      const opened = await readProject(resolve(path));
      memory.remember([resolve(path)]);
      return opened;
    },
    async saveProject({ path, project, overwrite }) {
      const saved = await writeProject(resolve(path), project, { overwrite, uploads });
      memory.remember([saved]);
      return saved;
    },
  };

  const handler = createHandler({
    answers,
    tile: (query) => rush.include(crew.ask('tile', query)),
    faultTile: (query) => crew.ask('faultTile', query),
    upload: (drop, name, body) => uploads.receive(drop, name, body),
    subscribe(listener) {
      listener({ type: 'hello' });
      for (const job of jobs.running()) listener({ type: 'job', job });
      listeners.add(listener);
      everyPageHasLeft = false;
      return () => {
        listeners.delete(listener);
        everyPageHasLeft = listeners.size === 0;
      };
    },
  });

  return {
    fetch: (request) => handler.fetch(request),
    offer: (files) => void (offered = files),
    lastFolder: () => memory.lastFolder(),
    close() {
      stopAllWork();
      crew.dismiss();
      removeFolder(folder);
    },
  };
}
