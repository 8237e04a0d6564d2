/** Times whole processes. CPU time and peak memory come from GNU time, and are NaN where that is not installed. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { basename } from 'node:path';
import { text } from 'node:stream/consumers';
import type { TimeOptions, Timing } from './suite.js';

/** A process slower than this is run once. */
export const LONG_SECONDS = 10;
const LIMIT_SECONDS = 300;
const USAGE = /\nusage ([\d.]+) ([\d.]+) (\d+)\s*$/;

export const isInstalled = (program: string): boolean => spawnSync(program, ['--version']).status === 0;

const GNU_TIME = ['/usr/bin/time', 'gtime'].find(isInstalled);

export async function timeProcess(program: string, args: string[], options: TimeOptions): Promise<Timing> {
  const runs: Timing[] = [];
  do {
    options.before?.();
    runs.push(await timeOnce([program, ...args], options.exitCodes ?? [0]));
  } while (runs.length < (options.runs ?? 1) && runs[0].seconds <= LONG_SECONDS);
  return {
    seconds: median(runs.map((run) => run.seconds)),
    cpuSeconds: median(runs.map((run) => run.cpuSeconds)),
    megabytes: Math.round(median(runs.map((run) => run.megabytes))),
    stdout: runs[runs.length - 1].stdout,
  };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

async function timeOnce(command: string[], exitCodes: number[]): Promise<Timing> {
  const [program, ...args] = GNU_TIME ? [GNU_TIME, '-q', '-f', '\nusage %U %S %M', ...command] : command;
  const started = performance.now();
  // GNU time passes no signal on, so the two get a process group, and are stopped together.
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: Boolean(GNU_TIME) });
  const stop = (): boolean => (GNU_TIME && child.pid ? process.kill(-child.pid, 'SIGKILL') : child.kill('SIGKILL'));
  const limit = setTimeout(stop, 1000 * LIMIT_SECONDS);
  process.on('exit', stop);
  try {
    const [[code], stdout, stderr] = await Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
    const seconds = (performance.now() - started) / 1000;
    if (!exitCodes.includes(code)) {
      const lastWords = stderr.replace(USAGE, '').trim().split('\n').slice(-3).join(' ');
      const cause = seconds > LIMIT_SECONDS ? `was stopped after ${LIMIT_SECONDS} s` : `exited ${code}: ${lastWords}`;
      throw new Error(`\`${command.map((word) => basename(word)).join(' ')}\` ${cause}`);
    }
    const [user, system, kibibytes] = USAGE.exec(stderr)?.slice(1).map(Number) ?? [NaN, NaN, NaN];
    return { seconds, cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6, stdout };
  } finally {
    clearTimeout(limit);
    process.off('exit', stop);
  }
}
