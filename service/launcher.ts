/** Starts the app under Electron, or finds out quickly why that cannot be done. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { ROOT } from './installation.js';

const RELEASES = 'https://github.com/electron/electron/releases/download/';
const PROBE_MS = 3000;
const DOWNLOAD_MS = 10 * 60_000;
/** A failure sooner than this is a failure to start. */
const START_MS = 10_000;

interface Surroundings {
  env: NodeJS.ProcessEnv;
  platform: NodeJS.Platform;
  asRoot: boolean;
  /** Of the electron package, which is never loaded: that would download its binary, with no time limit. */
  electronFolder?: string;
  say(message: string): void;
}

export function surroundings(): Surroundings {
  let electronFolder: string | undefined;
  try {
    electronFolder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    // An installation from npm comes without it.
  }
  const { env, platform } = process;
  return { env, platform, asRoot: process.getuid?.() === 0, electronFolder, say: console.error };
}

/** The binary, if it is already here. */
export function electronBinary({ electronFolder, env }: Surroundings): string | undefined {
  if (!electronFolder) return undefined;
  const note = join(electronFolder, 'path.txt');
  const name = existsSync(note) ? readFileSync(note, 'utf8').trim() : 'electron';
  const binary = join(env.ELECTRON_OVERRIDE_DIST_PATH || join(electronFolder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

/** Says why the download failed, if it did. */
async function download(folder: string, { env, say }: Surroundings): Promise<string | undefined> {
  // The installer waits for ever on a silent network. Through a proxy, only it can tell whether the way is open.
  if (!env.ELECTRON_GET_USE_PROXY) {
    const mirror = env.ELECTRON_MIRROR || env.npm_config_electron_mirror || RELEASES;
    const probe = fetch(mirror, { method: 'HEAD', redirect: 'manual', signal: AbortSignal.timeout(PROBE_MS) });
    if (!(await probe.catch(() => undefined))) return `Electron is not downloaded yet, and ${mirror} does not answer`;
  }
  say('Downloading Electron, once. To do without it, press Ctrl-C and start again with --browser.');
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env,
    stdio: ['ignore', 2, 'pipe'],
    timeout: DOWNLOAD_MS,
  });
  let complaint = '';
  installer.stderr?.on('data', (text) => (complaint += text));
  const [code, signal] = await once(installer, 'close');
  if (code === 0) return undefined;
  const cause = signal ? 'it took too long' : (/^\w*Error.*/m.exec(complaint)?.[0] ?? `exit code ${code}`);
  return `Electron could not be downloaded (${cause.trim()})`;
}

/** Resolves when the user quits, with the exit code, or soon, with why there can be no window. */
export async function runDesktop(
  files: string[],
  around = surroundings(),
): Promise<{ code: number } | { why: string }> {
  const { platform, electronFolder } = around;
  if (!hasDisplay(around)) return { why: 'There is no display' };
  if (platform === 'linux' && around.asRoot && !around.env.ELECTRON_DISABLE_SANDBOX)
    return { why: 'Electron cannot use its sandbox as root' };
  if (!electronFolder) return { why: 'The electron package is not installed' };
  const failure = electronBinary(around) ? undefined : await download(electronFolder, around);
  const binary = electronBinary(around);
  if (!binary) return { why: failure ?? 'Electron’s installer left no binary' };

  // Inherited from an editor, this variable would make the binary plain Node.
  const env = { ...around.env, ELECTRON_RUN_AS_NODE: undefined };
  const started = performance.now();
  const child = spawn(binary, [join(ROOT, 'dist', 'desktop.js'), ...files], { env, stdio: 'inherit' });
  let interrupted = false;
  const interrupt = (signal: NodeJS.Signals): boolean => (interrupted = child.kill(signal));
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  const [code, signal] = await once(child, 'exit').catch((error: Error) => [null, error.message]);
  process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  if (code === 0 || interrupted || performance.now() - started > START_MS) return { code: code ?? 1 };
  return { why: `Electron stopped as it started (${signal ?? `exit code ${code}`})` };
}

export const hasDisplay = ({ platform, env }: Surroundings): boolean =>
  platform !== 'linux' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);

/** Opens the user's browser, if there is one. The URL is printed anyway. */
export function openBrowser(url: string, { platform }: Surroundings): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [opener, ...options] = openers[platform] ?? ['xdg-open'];
  spawn(opener, [...options, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
