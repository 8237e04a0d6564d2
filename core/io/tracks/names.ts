/** The usual names of columns. Each list is in order of preference, and written as `plain` leaves a name. */
import { InputError } from '../../model/errors.js';
import { listed } from '../problems.js';

const words = (text: string): string[] => text.split(/\s+/);

export const NAMES = {
  longitude: words(`longitude lon lng long locationlong decimallongitude positionlong gpslongitude gpslon londd
    longitud longitudine langengrad laengengrad lengtegraad`),
  latitude: words(`latitude lat locationlat decimallatitude positionlat gpslatitude gpslat latdd
    latitud latitudine breitengrad breedtegraad`),
  x: words('x easting east xcoord coordx pointx posx utmx utmeasting rechtswert'),
  y: words('y northing north ycoord coordy pointy posy utmy utmnorthing hochwert'),
  /** A date and time in one. */
  instant:
    words(`timestamp datetime basedatetime datetimeutc utcdatetime timestamputc timestampms timeutc utctime gpstime
    unixtime epoch eventdate recordedat isotime zeitstempel horodatage dateheure fechahora datumtijd`),
  /** That too, or a time of day beside a date. */
  time: words('time localtime zeit uhrzeit heure hora ora tijd tid t ts utc seconds'),
  date: words('date dateutc utcdate localdate day datum fecha data dato'),
  /** Names that can only mean the track. */
  track: words(`trackid track trajectoryid trajectory trajid tripid trip mmsi individuallocalidentifier individualid
    individual animalid taglocalidentifier tagid vesselid shipid vehicleid deviceid flightid icao24 imo callsign`),
  /** Names that may also mean the row. */
  label: words('id identifier vessel vesselname ship vehicle device animal bird tag unit user userid name'),
  /** The times of all the vertices of a line. */
  timeList: words('times coordtimes timestamps'),
  status: words('status navstatus navigationalstatus navigationstatus'),
};

/** Without case, accents, punctuation, or a unit in brackets. */
const plain = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\(.*?\)|\[.*?\]|[_ ](deg|degrees|wgs ?84|m)\s*$|[^\p{L}\d]/gu, '');

/** The positions of the fields that have one of the names, best first. */
export function usualFields(fields: string[], names: string[]): number[] {
  const plainFields = fields.map(plain);
  return names.map((name) => plainFields.indexOf(name)).filter((index) => index >= 0);
}

/** The positions of the fields that an option names: one, or several with commas between them. */
export function namedFields(fields: string[], given: string, option: string, file: string): number[] {
  const find = (name: string): number =>
    [fields.indexOf(name), ...usualFields(fields, [plain(name)].filter(Boolean))].find((index) => index >= 0) ?? -1;
  const found = fields.includes(given) ? [find(given)] : given.split(',').map(find);
  if (found.every((index) => index >= 0)) return found;
  throw new InputError(`${option} ${given}: ${file} has no such field. ${fieldList(fields)}`);
}

export const fieldList = (fields: string[]): string =>
  fields.length === 0 ? 'It has no fields.' : `Its fields are ${listed(fields.map((name) => name.slice(0, 60)))}.`;
