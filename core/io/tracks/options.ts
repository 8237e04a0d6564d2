export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** How a file is read as tracks and written back. Plain data; whatever is absent is worked out from the file. */
export interface TrackOptions {
  /** The field that says which track a fix belongs to, or `none` if all are one track. */
  id?: string;
  /** `m`, `z` or a field. Two fields, `A,B`, are a date and a time of day; on lines, a start and an end. */
  time?: string;
  /** The coordinate columns of a table, `X,Y`. */
  xy?: string;
  /** Whether columns without names give x (longitude) or y (latitude) first. */
  axisOrder?: 'xy' | 'yx';
  dateOrder?: DateOrder;
  /** For times that name no zone: a name such as Europe/Paris, or an offset. Default: UTC. */
  timeZone?: string;
  /** What a time given as a number counts: seconds or milliseconds, or the days of a spreadsheet. */
  timeUnit?: 's' | 'ms' | 'days';
  /** The decimal mark of a table's numbers. */
  decimal?: 'point' | 'comma';
  /** The CRS of a table's coordinates, as EPSG:N. */
  crs?: string;
  /** Write tracks that were read from fixes as lines, or as the kept rows. Default: rows for CSV, text and GPX. */
  write?: 'lines' | 'rows';
}
