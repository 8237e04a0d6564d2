import type { Job, ResultId, Task } from '../api.js';
import type { Call } from '../workers/channel.js';
import { check } from './audits.js';
import { exportResult, report } from './outputs.js';
import { levels, rank } from './scales.js';
import { simplify, sweep } from './simplify.js';

/** Does a task. What it makes is stored under `id`. */
export function run(
  { task, id }: { task: Exclude<Task, { kind: 'open' }>; id: ResultId },
  call: Call,
): Promise<Job['outcome']> {
  switch (task.kind) {
    case 'simplify':
      return simplify(task, id, call);
    case 'check':
      return check(task, id, call);
    case 'sweep':
      return sweep(task, call);
    case 'export':
      return exportResult(task, call);
    case 'report':
      return report(task, call);
    case 'levels':
      return levels(task, id, call);
    case 'rank':
      return rank(task, id, call);
  }
}
