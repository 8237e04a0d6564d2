import type { Job, OpenLayer, ServiceEvent, Task } from '../../service/api.js';
import { inAppTerms } from '../text/controls.js';
import { call, SERVICE_LOST } from './calls.js';

/** Tells this page's slots from those of another tab. */
const PAGE = crypto.randomUUID();
/** The newest state of each job. An event can arrive before the reply that names its job. */
const newest = new Map<string, Job>();
const watchers = new Map<string, (job: Job) => void>();
/** Jobs start one after another, since the later of two in a slot must be the one that survives. */
let starting: Promise<unknown> = Promise.resolve();

function reworded(job: Job): Job {
  const { error, outcome } = job;
  const warned = outcome && 'warnings' in outcome && { ...outcome, warnings: outcome.warnings.map(inAppTerms) };
  return { ...job, error: error && inAppTerms(error), outcome: warned || outcome } as Job;
}

function receive(job: Job): void {
  const known = newest.get(job.id);
  if (!known || known.revision < job.revision) newest.set(job.id, reworded(job));
  watchers.get(job.id)?.(newest.get(job.id) ?? job);
}

function fail(id: string): void {
  const job = newest.get(id);
  if (job) receive({ ...job, state: 'failed', error: SERVICE_LOST, revision: Infinity });
}

/** Starts a job, tells `onChange` of each state, and gives the last one. */
export async function runJob<T extends Task>(
  task: T,
  onChange: (job: Job<T['kind']>) => void,
  slot?: string,
): Promise<Job<T['kind']>> {
  const started = starting.then(() => call('startJob', { task, slot: slot && `${slot}@${PAGE}` }));
  starting = started.catch(() => undefined);
  const first = await started;
  return new Promise((resolve) => {
    watchers.set(first.id, (job) => {
      onChange(job as Job<T['kind']>);
      if (job.state === 'running') return;
      watchers.delete(job.id);
      newest.delete(job.id);
      resolve(job as Job<T['kind']>);
    });
    receive(first);
  });
}

/** Asks after every watched job, whose events may have been missed. */
function catchUp(): void {
  for (const id of watchers.keys())
    call('job', { id }).then(
      (job) => (job ? receive(job) : fail(id)),
      () => fail(id),
    );
}

export function listen(on: { layer(layer: OpenLayer): void; connection(connected: boolean): void }): void {
  const events = new EventSource('api/events');
  events.onerror = () => {
    on.connection(false);
    catchUp();
  };
  events.onmessage = ({ data }) => {
    const event = JSON.parse(data) as ServiceEvent;
    if (event.type === 'job') receive(event.job);
    else if (event.type === 'layer') on.layer(event.layer);
    else {
      on.connection(true);
      catchUp();
    }
  };
}
