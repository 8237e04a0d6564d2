/** A benchmark suite is a file suites/NAME.ts that exports `suite`. The harness finds it, and prints its tables as Markdown. */

export interface Suite {
  title: string;
  /** What was measured and how, printed under the title. */
  method: string;
  rows: Row[];
}

export interface Row {
  /** Shown in the table, and what `npm run bench -- WORD` selects by. */
  name: string;
  /** One line of a table, or several. Neighbouring lines with the same headings share a table. */
  run(bench: Bench): Promise<Cells | Cells[]>;
}

/** Heading to value. A whole number gets thousands separators, and any other number three significant digits. */
export type Cells = Record<string, string | number | Verdict>;

/** A figure beside its target: see `atMost` and `atLeast`. */
export interface Verdict {
  value: number;
  target: string;
  met: boolean;
}

/** Medians over the runs of a whole process. */
export interface Timing {
  seconds: number;
  cpuSeconds: number;
  /** Peak resident memory, in millions of bytes. */
  megabytes: number;
  /** Of the last run. */
  stdout: string;
}

export interface TimeOptions {
  /** Default: `--runs`, but a process that takes over 10 s runs once. */
  runs?: number;
  /** Exit codes that are not failures. Default: 0 alone. */
  exitCodes?: number[];
  /** Called before each run, and not timed. */
  before?: () => void;
}

export interface Bench {
  /** The path of FILE or FILE:LAYER in the data folder. Skips the row if it is missing. */
  data(spec: string): string;
  /** The path of a contour layer such as `contours-1m`. Skips the row if it is missing. */
  contours(name: string): string;
  /** A path in a folder that is removed at the end. */
  scratch(name: string): string;
  /** The built command's script, for a suite that starts it itself. */
  cli: string;
  /** Times the built command. The same arguments are timed only once in a benchmark, so rows can share a baseline. */
  tautline(args: string[], options?: TimeOptions): Promise<Timing>;
  /** Times `tautline simplify ARGS` into a scratch file (a shapefile unless told), and reads its summary. */
  simplify(args: string[], extension?: string): Promise<Timing & { before: number; after: number; output: string }>;
  /** Times a program that writes a file, which is new to each run. */
  produce(program: string, args: (output: string) => string[], extension: string): Promise<Timing & { output: string }>;
  /** The path of mapshaper's script, which is installed on first use. Skips the row if it cannot be. */
  mapshaper(): string;
  /** Times any program, once for the same arguments. */
  time(program: string, args: string[], options?: TimeOptions): Promise<Timing>;
}

/** Throw this from a row that lacks something it needs: the report gives the reason, and the other rows still run. */
export class Skip extends Error {}

export const atMost = (value: number, limit: number): Verdict => ({ value, target: `≤ ${limit}`, met: value <= limit });
export const atLeast = (value: number, limit: number): Verdict => ({
  value,
  target: `≥ ${limit}`,
  met: value >= limit,
});
