import { textFormatOf } from '../io/tracks/detect.js';
import { isTimed } from './options.js';
import type { OutputSettings, SceneSettings, SimplifySettings } from './settings.js';

export type Shell = 'posix' | 'powershell';

const LOCAL_SHELL: Shell = process.platform === 'win32' ? 'powershell' : 'posix';

/** The line to paste into a shell that does what these settings do. */
export function commandLine(settings: SimplifySettings, shell = LOCAL_SHELL): string {
  return shellLine(['tautline', ...simplifyArguments(settings)], shell);
}

export function shellLine(words: string[], shell = LOCAL_SHELL): string {
  return words.map(shell === 'posix' ? quoteForPosix : quoteForPowerShell).join(' ');
}

export function simplifyArguments(settings: SimplifySettings): string[] {
  return commandArguments('simplify', settings, [
    ...option('--tolerance', settings.tolerance),
    ...option('--scale', typeof settings.scale === 'number' ? `1:${settings.scale}` : settings.scale),
    ...option('--keep', settings.keep),
    ...option('--keep-each', settings.keepEach),
    ...option('--method', settings.method),
    ...option('--area-total', settings.areaTotal),
    ...option('--gamma', settings.gamma),
    ...option('--min-area', settings.minArea),
    ...option('--threads', settings.threads),
  ]);
}

/** The arguments of a command that reads a scene and writes a result, around those that are its `own`. */
export function commandArguments(name: string, settings: SceneSettings & OutputSettings, own: string[]): string[] {
  return [
    name,
    ...settings.inputs.map((file) => (file.startsWith('-') ? `./${file}` : file)),
    ...option('-o', settings.output),
    ...own,
    ...option('--measure', settings.measure),
    ...ruleArguments(settings),
    ...Object.entries(settings.tracks ?? {}).flatMap(([name, value]) => option(flagOf(name), value)),
    ...option('--encoding', settings.encoding),
    ...option('--via-gdal', settings.viaGdal),
    ...option('--overwrite', settings.overwrite),
  ];
}

export function ruleArguments(settings: Partial<SceneSettings>): string[] {
  const { context = [], scope, pins = [], spares = [] } = settings;
  // A lone --min-distance would serve every context, so if one has it, all state theirs.
  const fallback = context.some(({ minDistance }) => minDistance !== undefined) ? 0 : undefined;
  return [
    ...context.flatMap(({ file, minDistance }) => [
      ...option('--context', file),
      ...option('--min-distance', minDistance ?? fallback),
    ]),
    ...option('--relax', settings.relax),
    ...option('--direction', settings.direction),
    ...pins.flatMap((pin) => option('--pin', String(pin))),
    ...spares.flatMap((spare) => option('--spare', spare)),
    ...option('--ignore', settings.ignore?.join(',')),
    ...(scope === 'all' ? option('--all-rules', mayBeTracks(settings)) : option(`--${scope}`, scope !== undefined)),
  ];
}

/** Tracks have another default scope. */
function mayBeTracks({ measure, tracks = {}, inputs = [] }: Partial<SceneSettings>): boolean {
  return isTimed({ measure }) || Object.values(tracks).some(Boolean) || inputs.some(textFormatOf);
}

const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** No words for a value that is absent, and the flag alone for one that is true. */
export function option(flag: string, value: string | number | boolean | undefined): string[] {
  if (value === undefined || value === false || value === '') return [];
  return value === true ? [flag] : [flag, String(value)];
}

const quoteForPosix = (word: string): string =>
  /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** PowerShell ends a quotation at typographic quotes too, and reads a bare `1kb` or `1d` as a number. */
const quoteForPowerShell = (word: string): string =>
  /^(-{1,2}[a-z][a-z-]*|[a-z_][\w:./\\-]*|[1-9]\d{0,8})$/i.test(word) ? word : `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`;
