import { LINE, type Shapes } from '../../core/geometry/shapes.js';
import type { TrackFeature, TrackPage } from '../../core/stream/api.js';
import type { StreamClient } from './stream-client.js';

const MOST_TRACKS = 2000;
/** Shared evenly between the tracks, each of which loses its oldest fixes first. */
const MOST_FIXES = 1_000_000;

/** The fixes of a track lie in one array, as x, y, time, and 1 if the server keeps the fix. */
const [X, Y, TIME, KEPT, STRIDE] = [0, 1, 2, 3, 4];

/** A copy of the latest part of a stream server's tracks. */
export class Fleet {
  readonly warnings = new Set<string>();
  private readonly tracks = new Map<string, number[]>();

  constructor(private readonly client: StreamClient) {}

  async fetchAll(): Promise<void> {
    const lines: TrackFeature[] = [];
    for (let path: string | null = '/tracks'; path && lines.length <= MOST_TRACKS;) {
      const page: TrackPage = await this.client.get(path);
      lines.push(...page.features);
      path = page.next;
    }
    this.tracks.clear();
    for (const line of lines.filter(({ id }) => this.admits(id))) await this.absorb(line);
  }

  /** Fetches a track from the time at which it changed. */
  async fetchChange(id: string, from: number): Promise<void> {
    const period = this.tracks.has(id) ? `?from=${from}` : '';
    if (this.admits(id)) await this.absorb(await this.client.get(`/tracks/${encodeURIComponent(id)}${period}`));
  }

  flatten(): { ids: string[]; shapes: Shapes; time: Float64Array; keep: Uint8Array } {
    const tracks = [...this.tracks].filter(([, fixes]) => fixes.length > 0);
    const pathStart = new Uint32Array(tracks.length + 1);
    tracks.forEach(([, fixes], i) => (pathStart[i + 1] = pathStart[i] + fixes.length / STRIDE));
    const count = pathStart[tracks.length];
    const [xy, time, keep] = [new Float64Array(2 * count), new Float64Array(count), new Uint8Array(count)];
    tracks.forEach(([, fixes], track) => {
      for (let i = 0, vertex = pathStart[track]; i < fixes.length; i += STRIDE, vertex++) {
        xy[2 * vertex] = fixes[i + X];
        xy[2 * vertex + 1] = fixes[i + Y];
        time[vertex] = fixes[i + TIME];
        keep[vertex] = i === 0 || i === fixes.length - STRIDE ? 1 : fixes[i + KEPT];
      }
    });
    const pathKind = new Uint8Array(tracks.length).fill(LINE);
    const shapes = { xy, pathStart, pathKind, featureStart: pathStart.map((_, i) => i) };
    return { ids: tracks.map(([id]) => id), shapes, time, keep };
  }

  private admits(id: string): boolean {
    if (this.tracks.size < MOST_TRACKS && !this.tracks.has(id)) this.tracks.set(id, []);
    if (!this.tracks.has(id))
      this.warnings.add(`The server has more than ${MOST_TRACKS} tracks. Only so many are shown.`);
    return this.tracks.has(id);
  }

  /** Replaces the end of a track by a simplified line and the raw fixes under it. */
  private async absorb({ id, geometry, properties }: TrackFeature): Promise<void> {
    const { times } = properties;
    const fixes = this.tracks.get(id);
    if (!fixes || times.length === 0) return;
    const allowance = MOST_FIXES / this.tracks.size;
    const excess = Math.max(0, 1 - allowance / properties.fixes);
    const from = times[fixes.length > 0 ? 0 : Math.floor(excess * (times.length - 1))];
    const raw: TrackFeature = await this.client.get(
      `/tracks/${encodeURIComponent(id)}?raw=true&from=${from}&to=${times.at(-1)}`,
    );

    while (fixes.length > 0 && fixes[fixes.length - STRIDE + TIME] >= from) fixes.length -= STRIDE;
    const kept = new Set(geometry.coordinates.map((point, i) => `${point} ${times[i]}`));
    raw.geometry.coordinates.forEach((point, i) => {
      const time = raw.properties.times[i];
      fixes.push(point[0], point[1], time, Number(kept.has(`${point} ${time}`)));
    });

    if (excess > 0) this.warnings.add('Long tracks are shown without their oldest fixes.');
    let first = Math.max(0, fixes.length - STRIDE * Math.floor(allowance));
    while (first > 0 && !fixes[first + KEPT]) first -= STRIDE;
    fixes.splice(0, first);
  }
}
