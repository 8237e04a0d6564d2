import { fork } from 'node:child_process';
import { WORKER_SCRIPT } from '../installation.js';
import type { FromWorker, Spawn } from './channel.js';

/** A worker as a child process of Node. Its output goes to standard error, since standard output carries the URL. */
export const forkWorker: Spawn = ({ onMessage, onEnd }) => {
  const child = fork(WORKER_SCRIPT, { serialization: 'advanced', execArgv: [], stdio: ['ignore', 2, 2, 'ipc'] });
  child.on('message', (message) => onMessage(message as FromWorker));
  child.on('exit', onEnd).on('error', onEnd);
  return { send: (message) => child.send(message), kill: () => child.kill('SIGKILL') };
};
