import { FAULT_KINDS, FLAW_TITLES, type Finding } from '../audit/faults.js';
import { applyMask } from '../geometry/mask.js';
import { counted, grouped } from '../model/counts.js';
import type { Outcome, ReportContent } from './content.js';
import { figures } from './figures.js';
import { featuresText, placeText } from './labels.js';
import { markup, type Content, type Markup } from './markup.js';
import { detail, overview, type Stage } from './pictures.js';
import { STYLE } from './style.js';
import { Drawable } from './view.js';

/** For each kind of finding. */
const MOST_PICTURES = 6;
const MOST_ROWS = 200;

/** The QA report: one HTML page that runs no script and loads nothing. */
export function renderReport(content: ReportContent): string {
  const { title, settings, command, scene, outcomes, unit = 'units' } = content;
  const stage: Stage = {
    original: scene.layers.map(({ shapes }) => new Drawable(shapes)),
    context: (scene.context ?? []).map(({ shapes }) => new Drawable(shapes)),
    result: [],
    ellipsoid: scene.ellipsoid,
    unit,
  };
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
${outcomes.slice(0, 1).map(verdict)}
<div class="columns">
<section><h2>Settings</h2>
<table>${settings.map(([label, value]) => markup`<tr><th scope="row">${label}</th><td>${value}</td></tr>`)}</table>
${command !== undefined && markup`<pre>${command}</pre>`}</section>
<section><h2>Figures</h2>${figures(outcomes, unit)}</section>
</div>
${outcomes.map((outcome) => faultsOf(content, stage, outcome))}
${outcomes.slice(0, 1).map((outcome) => flawsOf(content, stage, outcome))}
</body>
</html>
`.source;
}

function verdict({ audit }: Outcome): Markup {
  const faults =
    audit.faultCount > 0 ? markup`<span class="bad">${counted(audit.faultCount, 'fault')}.</span>` : 'No faults.';
  return markup`<p class="verdict">${faults} ${grouped(audit.after)} of ${grouped(audit.before)} vertices kept.</p>`;
}

function faultsOf(content: ReportContent, base: Stage, { title, simplified, audit }: Outcome): Markup {
  const result = simplified.map(
    (layer, i) =>
      new Drawable(layer instanceof Uint8Array ? applyMask(content.scene.layers[i].shapes, layer).shapes : layer),
  );
  const stage = { ...base, result };
  const key = markup`<p class="key"><span class="original">━ original</span><span class="result">━ result</span>
${stage.context.length > 0 && markup`<span class="context">━ context</span>`}<span class="mark">◯ fault</span></p>`;
  return markup`<section><h2>${title}: ${audit.faultCount > 0 ? counted(audit.faultCount, 'fault') : 'no faults'}</h2>
${audit.notes.map((note) => markup`<p>${note}</p>`)}
${overview(stage, audit.faults, `Map of the result “${title}”, with its faults marked`)}
${audit.faults.length < audit.faultCount && markup`<p class="soft">The map marks ${grouped(audit.faults.length)} of them.</p>`}
${audit.faults.length > 0 && key}
${Object.entries(FAULT_KINDS).map(([kind, { title }]) =>
  group(content, stage, title, ofKind(audit.faults, audit.faultCounts, kind), audit.maxError),
)}</section>`;
}

function flawsOf(content: ReportContent, stage: Stage, { audit }: Outcome): Content {
  if (Object.keys(audit.flawCounts).length === 0) return undefined;
  return markup`<section><h2>Flaws of the original</h2>
<p class="soft">These were there before anything was simplified. They are not faults, and some, such as an overpass, may be meant.</p>
${Object.entries(FLAW_TITLES).map(([kind, title]) =>
  group(content, stage, title, ofKind(audit.flaws, audit.flawCounts, kind), audit.maxError),
)}</section>`;
}

interface Group {
  count: number;
  findings: Finding<string>[];
}

const ofKind = (findings: Finding<string>[], counts: Partial<Record<string, number>>, kind: string): Group => ({
  count: counts[kind] ?? 0,
  findings: findings.filter((finding) => finding.kind === kind),
});

function group(
  content: ReportContent,
  stage: Stage,
  title: string,
  { count, findings }: Group,
  reach: number,
): Content {
  if (count === 0) return undefined;
  const place = (finding: Finding<string>): string => placeText(finding, stage.ellipsoid !== undefined);
  const placed = findings.filter(({ kind, features }) => features.length > 0 && kind !== 'attributes');
  const shown = Math.min(MOST_PICTURES, placed.length);
  // Taken from all over the list, since neighbours in it tend to look alike.
  const pictures = Array.from({ length: shown }, (_, i) => placed[Math.floor((i * placed.length) / shown)]).map(
    (finding) => markup`<figure>${detail(stage, finding, reach)}
<figcaption>${finding.message}<br><span class="soft">${featuresText(content, finding.features)} at ${place(finding)}</span></figcaption></figure>`,
  );
  const rows = findings.slice(0, MOST_ROWS).map(
    (finding) => markup`<tr><td>${featuresText(content, finding.features)}</td><td class="place">${place(finding)}</td>
<td>${finding.message}</td></tr>`,
  );
  const table = markup`<details${shown === 0 && markup` open`}>
<summary>${rows.length < count ? `The first ${rows.length}` : 'All'} as a table</summary>
<table><thead><tr><th scope="col">Features</th><th scope="col">Place</th><th scope="col">What</th></tr></thead>${rows}</table></details>`;
  return markup`<h3>${title} <small>${grouped(count)}</small></h3><div class="gallery">${pictures}</div>${shown < count && table}`;
}
