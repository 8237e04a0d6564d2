import { fork } from 'node:child_process';
import { WORKER_SCRIPT } from '../installation.js';
import type { FromWorker, Spawn } from './channel.js';

/** Workers as child processes of Node. Their output goes to standard error, since standard output carries the URL. */
export const forkWorker =
  (script = WORKER_SCRIPT, execArgv: string[] = []): Spawn =>
  ({ onMessage, onEnd }) => {
    const child = fork(script, { serialization: 'advanced', execArgv, stdio: ['ignore', 2, 2, 'ipc'] });
    child.on('message', (message) => onMessage(message as FromWorker));
    child.on('exit', onEnd).on('error', onEnd);
    return { send: (message) => child.send(message), kill: () => child.kill('SIGKILL') };
  };
