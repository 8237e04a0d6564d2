import { SaxesParser } from 'saxes';
import { Damage } from '../problems.js';

/** The text of an element's descendants, by their names without a prefix. */
export type Details = Map<string, string>;

export interface GpxPoint {
  details: Details;
  line: number;
  /** Where its element lies in the text, with the white space before it. */
  start: number;
  end: number;
}

export interface GpxTrack {
  details: Details;
  /** Each a list of positions in `points`. */
  segments: number[][];
}

/** Links are numbered as GDAL numbers them: link1_href, link1_text and so on. */
const linkCount = (details: Details): number => [...details.keys()].filter((key) => key.endsWith('_href')).length;

export function parseGpx(text: string): { tracks: GpxTrack[]; points: GpxPoint[] } {
  const tracks: GpxTrack[] = [];
  const points: GpxPoint[] = [];
  const open: string[] = [];
  const parser = new SaxesParser();
  let track: GpxTrack | undefined;
  let point: GpxPoint | undefined;
  let content = '';

  parser.on('error', ({ message }) => {
    throw new Damage(`it is not well-formed XML at line ${parser.line} (${message.replace(/^[\d:]+ |\.$/g, '')})`);
  });
  parser.on('opentag', ({ name: prefixed, attributes }) => {
    const name = prefixed.replace(/^.*:/, '');
    const details = (point ?? track)?.details;
    content = '';
    if (open.length === 0 && name !== 'gpx') throw new Damage('it does not start as GPX does');
    if (name === 'trk' && open.length === 1) tracks.push((track = { details: new Map(), segments: [] }));
    else if (name === 'trkseg' && open.length === 2) track?.segments.push([]);
    else if (name === 'trkpt' && track && !point) {
      let start = text.lastIndexOf('<', parser.position - 1);
      while (/\s/.test(text[start - 1])) start--;
      point = {
        details: new Map(Object.entries({ lon: attributes.lon ?? '', lat: attributes.lat ?? '' })),
        line: parser.line,
        start,
        end: 0,
      };
      if (track.segments.length === 0) track.segments.push([]);
      track.segments[track.segments.length - 1].push(points.push(point) - 1);
    } else if (name === 'link' && details) details.set(`link${linkCount(details) + 1}_href`, attributes.href ?? '');
    open.push(name);
  });
  for (const event of ['text', 'cdata'] as const) parser.on(event, (part) => (content += part));
  parser.on('closetag', () => {
    const name = open.pop() ?? '';
    const details = (point ?? track)?.details;
    if (name === 'trkpt' && point) {
      point.end = parser.position;
      point = undefined;
    } else if (open.length === 1) track = undefined;
    else if (details && content.trim() !== '') {
      const key = open.at(-1) === 'link' ? `link${linkCount(details)}_${name}` : name;
      if (!details.has(key)) details.set(key, content.trim());
    }
    content = '';
  });
  parser.write(text).close();
  return { tracks, points };
}
