import { Markup } from './markup.js';

/** The colours are from the palette of Okabe and Ito, which colour-blind readers can tell apart. */
export const STYLE = new Markup(`
:root { color-scheme: light dark; --paper: #fff; --ink: #1c2128; --soft: #59636e; --rule: #d8dee4; --well: #f7f8fa;
  --original: #8c959f; --result: #0072b2; --context: #009e73; --fault: #d55e00; }
@media screen and (prefers-color-scheme: dark) {
  :root { --paper: #14181d; --ink: #e6e9ed; --soft: #9aa4af; --rule: #333b44; --well: #1b2026; --result: #56b4e9; --fault: #ff8a3d; }
}
body { margin: 0 auto; padding: 24px; max-width: 980px; background: var(--paper); color: var(--ink);
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 24px; margin: 0 0 4px; }
h2 { font-size: 18px; margin: 32px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); }
h3 { font-size: 15px; margin: 22px 0 8px; }
h2, h3 { break-after: avoid; }
h3 small, .soft { color: var(--soft); font-weight: normal; }
.verdict { font-size: 16px; margin: 0; }
.bad { color: var(--fault); font-weight: 600; }
.columns { display: flex; flex-wrap: wrap; gap: 0 40px; }
.columns > * { flex: 1 1 380px; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 10px 3px 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
th { color: var(--soft); font-weight: normal; overflow-wrap: normal; }
.figures td, .figures thead th { text-align: right; }
.figures .part { padding-left: 16px; }
.place { white-space: nowrap; }
pre { margin: 16px 0 0; padding: 8px 10px; background: var(--well); white-space: pre-wrap; }
summary { margin: 10px 0 4px; color: var(--soft); cursor: pointer; }
.gallery { display: grid; grid-template-columns: repeat(auto-fill, minmax(280px, 1fr)); gap: 14px; }
figure { margin: 0; break-inside: avoid; }
figcaption { margin-top: 4px; font-size: 13px; }
svg { display: block; width: 100%; box-sizing: border-box; background: var(--well); border: 1px solid var(--rule); }
svg path, svg circle { fill: none; stroke-linecap: round; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
svg text { font-size: 20px; fill: var(--ink); stroke: var(--well); stroke-width: 6px; paint-order: stroke; }
.original { stroke: var(--original); color: var(--original); }
.result { stroke: var(--result); color: var(--result); }
.context { stroke: var(--context); color: var(--context); }
path.original, path.result, path.context { stroke-width: 1px; opacity: 0.45; }
path.bold { stroke-width: 1.8px; opacity: 1; }
path.dots { stroke-width: 5px; }
.mark { stroke: var(--fault); color: var(--fault); stroke-width: 2px; }
.whole { stroke: var(--original); stroke-width: 0.6px; }
.halo { stroke: var(--well); stroke-width: 8px; }
.marks { stroke: var(--fault); stroke-width: 5.5px; }
.scale { stroke: var(--ink); stroke-width: 1.2px; }
.key span { margin-right: 16px; white-space: nowrap; }
`);
