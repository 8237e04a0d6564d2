/** What `check` found, for people. */
import { FAULT_KINDS, FLAW_TITLES, type Audit, type Finding } from '../core/audit/faults.js';
import { grouped } from '../core/model/counts.js';
import { featuresText, placeText, type Names } from '../core/report/labels.js';
import { change, rounded } from './print.js';

interface Facts extends Audit {
  tolerance?: number;
  unit: string;
  files: string[];
}

/** A flaw is not the result's doing, and a few examples are enough. */
const FLAWS_SHOWN = 3;

/** The findings come first and the verdict last, where it stays in sight. `rows` is the most to list of a kind. */
export function checkLines(facts: Facts, names: Names, rows: number, geographic: boolean): string[] {
  const { maxError, tolerance, unit, faultCount } = facts;
  const section = (title: string, count = 0, findings: Finding<string>[], kind: string, most: number): string[] => {
    if (count === 0) return [];
    const shown = findings.filter((finding) => finding.kind === kind).slice(0, most);
    const cells = shown.map((finding) => [
      featuresText(names, finding.features),
      placeText(finding, geographic),
      finding.message,
    ]);
    const rest = shown.length > 0 && shown.length < count ? [`  and ${grouped(count - shown.length)} more`] : [];
    return [`${title}: ${grouped(count)}`, ...aligned(cells), ...rest, ''];
  };
  const flaws = Object.entries(FLAW_TITLES).flatMap(([kind, title]) =>
    section(title, facts.flawCounts[kind as keyof typeof FLAW_TITLES], facts.flaws, kind, Math.min(rows, FLAWS_SHOWN)),
  );
  const faults = Object.entries(FAULT_KINDS).flatMap(([kind, { title, rule }]) =>
    section(`${title} (${rule})`, facts.faultCounts[kind as keyof typeof FAULT_KINDS], facts.faults, kind, rows),
  );
  const headed = (heading: string, lines: string[]): string[] => (lines.length > 0 ? [heading, '', ...lines] : []);
  const limit = tolerance === undefined ? '' : `, against a tolerance of ${rounded(tolerance)} ${unit}`;
  const summary = [
    ['Vertices', change(facts)],
    ['Largest error', `${rounded(maxError)} ${unit}${limit}`],
    ...facts.notes.map((note) => ['Note', note]),
    ...facts.files.map((file) => ['Wrote', file]),
    ['Faults', faultCount > 0 ? grouped(faultCount) : 'none'],
  ];
  return [
    ...headed('FLAWS THAT THE ORIGINAL ALREADY HAD', flaws),
    ...headed('FAULTS', faults),
    ...summary.map(([title, text]) => title.padEnd(15) + text),
  ];
}

function aligned(rows: string[][]): string[] {
  const widths = [0, 1].map((column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  return rows.map(
    ([features, place, message]) => `  ${features.padEnd(widths[0])}  ${place.padEnd(widths[1])}  ${message}`,
  );
}
