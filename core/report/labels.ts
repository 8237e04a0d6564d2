import type { Finding } from '../audit/index.js';
import type { FeatureRef } from '../model/scene.js';
import type { ReportContent } from './content.js';

export type Names = Pick<ReportContent, 'layers' | 'context'>;

/** The name of a feature's layer, and the id that a GIS shows for it. */
export function identify(names: Names, ref: FeatureRef): { layer: string; fid: number | bigint } {
  const layer = (ref.context ? names.context : names.layers)?.[ref.layer];
  return { layer: layer?.name ?? 'context', fid: layer?.fid(ref.feature) ?? ref.feature };
}

/** Such as `roads 12, 40; towns 7`. */
export function featuresText(names: Names, refs: FeatureRef[]): string {
  const byLayer = new Map<string, (number | bigint)[]>();
  for (const { layer, fid } of refs.map((ref) => identify(names, ref)))
    byLayer.set(layer, [...(byLayer.get(layer) ?? []), fid]);
  return [...byLayer].map(([layer, fids]) => `${layer} ${fids.join(', ')}`).join('; ');
}

/** To about a centimetre, in a form that the coordinate box of a GIS takes. */
export function placeText({ x, y }: Finding<string>, geographic: boolean): string {
  const decimals = geographic || Math.max(Math.abs(x), Math.abs(y)) < 1000 ? 7 : 2;
  return [x, y].map((value) => Number(value.toFixed(decimals))).join(', ');
}
