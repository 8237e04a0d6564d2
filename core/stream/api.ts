/** What a stream server sends. Coordinates are in its CRS, and times in Unix seconds. */

/** GET /tracks/:id. A track of one fix has that fix twice. */
export interface TrackFeature {
  type: 'Feature';
  id: string;
  geometry: { type: 'LineString'; coordinates: [x: number, y: number][] };
  /** `times` has one entry for each coordinate; `fixes` counts all that the store holds of the track. */
  properties: { id: string; fixes: number; times: number[] };
}

/** GET /tracks. */
export interface TrackPage {
  type: 'FeatureCollection';
  features: TrackFeature[];
  /** The path and query of the next page. */
  next: string | null;
}

/** The data of a `change` event of GET /events. A `reset` event, which comes first too, means "fetch everything". */
export interface Change {
  id: string;
  /** The line is as it was before this time. */
  from: number;
  fixes: number;
  latest: [x: number, y: number, t: number];
}

/** POST /fixes. */
export interface Receipt {
  received: number;
  /** How many of them the store did not hold yet. */
  stored: number;
}

/** GET /health. */
export interface Health {
  status: 'ok' | 'unavailable';
  store: 'geopackage' | 'postgis';
  /** Such as EPSG:4326. */
  crs: string;
  tolerance: number;
}

/** Any answer of 400 or above. `line` counts from 1. */
export interface Refusal {
  error: string;
  line?: number;
}
