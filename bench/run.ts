/** `npm run bench -- [WORD...]` runs the suites in suites/ and prints their tables as Markdown. */
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { wholeNumber } from '../cli/options.js';
import { CACHE, ROOT } from './folders.js';
import { createBench } from './harness.js';
import { describeMachine, isVerdict, tables } from './markdown.js';
import { Skip, type Cells, type Row, type Suite } from './suite.js';

/** These come first, and the others follow by name. */
const LEADING = ['peers', 'speed', 'hard'];

const folder = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
const folderOption = (name: string, help: string, fallback: string): Option =>
  new Option(`--${name} <folder>`, help).env(`TAUTLINE_${name.toUpperCase()}`).argParser(folder).default(fallback);

const program = new Command('npm run bench --')
  .argument('[words...]', 'run the suites with these names, and the rows whose names hold these words (default: all)')
  .addOption(folderOption('data', 'the real layers', join(ROOT, '..', 'shared', 'data')))
  .addOption(folderOption('contours', 'the contour layers; made from the data if missing', join(CACHE, 'contours')))
  .addOption(folderOption('mapshaper', 'where mapshaper is installed; done if it is not', join(CACHE, 'mapshaper')))
  .option('--runs <n>', 'how many runs each median is of', wholeNumber(1), 3)
  .option('-o, --output <file>', 'also write the report to this file', folder)
  .option('--list', 'list the suites and rows')
  .option('--strict', 'exit 1 if a target is missed or a row is skipped, not only if one fails')
  .parse();
const options = program.opts<{
  data: string;
  contours: string;
  mapshaper: string;
  runs: number;
  output?: string;
  list?: boolean;
  strict?: boolean;
}>();

async function selectedSuites(words: string[]): Promise<[name: string, suite: Suite][]> {
  const found = readdirSync(join(import.meta.dirname, 'suites')).flatMap((file) =>
    file.endsWith('.ts') ? [basename(file, '.ts')] : [],
  );
  const names = [...new Set([...LEADING, ...found.sort()])];
  const rowWords = words.filter((word) => !names.includes(word)).map((word) => word.toLowerCase());
  const named = names.filter((name) => words.includes(name));
  const isWanted = (row: Row): boolean =>
    rowWords.length === 0 || rowWords.some((word) => row.name.toLowerCase().includes(word));
  const suites: [string, Suite][] = [];
  for (const name of named.length > 0 ? named : names) {
    const { suite }: { suite?: Suite } = await import(`./suites/${name}.ts`);
    if (suite?.rows.some(isWanted)) suites.push([name, { ...suite, rows: suite.rows.filter(isWanted) }]);
  }
  return suites;
}

async function runSuites(suites: Suite[], scratch: string): Promise<void> {
  const bench = createBench({ ...options, scratch });
  const tally = { met: 0, missed: 0, skipped: 0, failed: 0 };
  const report: string[] = [];
  const say = (...blocks: string[]): void => {
    for (const block of blocks) console.log(`${block}\n`);
    report.push(...blocks);
    if (options.output) writeFileSync(options.output, `${report.join('\n\n')}\n`);
  };

  say('# Benchmark', describeMachine(options.runs));
  for (const { title, method, rows } of suites) {
    const lines: [string, Cells][] = [];
    const notes: string[] = [];
    for (const row of rows) {
      console.error(`${title}: ${row.name}`);
      try {
        for (const cells of [await row.run(bench)].flat()) lines.push([row.name, cells]);
      } catch (error) {
        const outcome = error instanceof Skip ? 'skipped' : 'failed';
        tally[outcome]++;
        notes.push(`**${row.name}** ${outcome}: ${error instanceof Error ? error.message : error}`);
      }
    }
    for (const { met } of lines.flatMap(([, cells]) => Object.values(cells)).filter(isVerdict))
      tally[met ? 'met' : 'missed']++;
    say(`## ${title}`, method, ...tables(lines), ...notes);
  }
  say(
    `Targets met: ${tally.met}, missed: ${tally.missed}. Rows skipped: ${tally.skipped}, failed: ${tally.failed}. ` +
      `The benchmark took ${Math.round(process.uptime())} s.`,
  );
  if (tally.failed > 0 || (options.strict && tally.missed + tally.skipped > 0)) process.exitCode = 1;
}

const suites = await selectedSuites(program.args);
if (suites.length === 0)
  program.error(`No suite or row matches "${program.args.join(' ')}". Try --list.`, { exitCode: 2 });
if (options.list)
  for (const [name, { rows }] of suites) console.log([name, ...rows.map((row) => row.name)].join('\n  '));
else {
  const scratch = mkdtempSync(join(tmpdir(), 'tautline-bench-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true })).on('SIGINT', () => process.exit(130));
  await runSuites(
    suites.map(([, suite]) => suite),
    scratch,
  );
}
