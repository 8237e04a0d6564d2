/** Runs the built command. vitest brings dist/ up to date first: see build.ts. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..', '..');
export const CLI = join(ROOT, 'dist', 'cli.js');

export interface Ended {
  code: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcessWithoutNullStreams;
  ended: Promise<Ended>;
  /** Waits for the pattern to appear in the output, and fails if the command ends first. */
  waitFor(pattern: RegExp, stream?: 'stdout' | 'stderr'): Promise<RegExpExecArray>;
}

export interface RunOptions {
  cwd?: string;
  /** Added to the test's own environment. */
  env?: Record<string, string>;
}

/** For servers and interruptions. The caller ends the process. */
export function startTautline(args: (string | number)[], { cwd, env }: RunOptions = {}): Started {
  const child = spawn(process.execPath, [CLI, ...args.map(String)], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise<Ended>((resolve, reject) =>
    child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...output })),
  );
  const waitFor: Started['waitFor'] = (pattern, stream = 'stdout') =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output[stream]);
        if (match) resolve(match);
      };
      child[stream].on('data', look);
      look();
      ended.then(
        ({ stderr }) => reject(new Error(`The command ended without printing ${pattern}:\n${stderr}`)),
        reject,
      );
    });
  return { child, ended, waitFor };
}

export const tautline = (args: (string | number)[], options?: RunOptions): Promise<Ended> =>
  startTautline(args, options).ended;

/** Runs with `--json`, expects exit 0, and gives the printed object. */
export async function tautlineJson(args: (string | number)[], options?: RunOptions) {
  const { code, stdout, stderr } = await tautline([...args, '--json'], options);
  if (code !== 0) throw new Error(`Exit ${code}: ${stderr}`);
  return JSON.parse(stdout);
}
