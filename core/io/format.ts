import { featureCount } from '../geometry/shapes.js';
import type { Pace } from '../model/pace.js';
import type { Layer, LayerInfo, Output, ReadOptions } from './layer.js';
import { stemOf } from './names.js';

/** A layer as a reader gives it: its caller knows what it is called and how it was reached. */
export type Contents = Omit<Layer, 'name' | 'spec'>;

/** A layer of a file, not yet read. */
export interface Source {
  name: string;
  /** Another name that it answers to. */
  alias?: string;
  describe(): Promise<Pick<LayerInfo, 'geometry' | 'features'>>;
  read(): Promise<Contents>;
}

export type Reading = ReadOptions & { pace: Pace };
export type NamedOutput = Output & { name: string };

export type Reader = (path: string, options: Reading) => Promise<Source[]>;

/** Writes `path` and its companions in a folder that nobody else sees yet, and returns what the format lost. */
export type Writer = (path: string, outputs: NamedOutput[], pace: Pace) => Promise<string[]>;

export interface Format {
  name: string;
  /** In lower case, with the dot. The first is the usual one. */
  extensions: string[];
  writable: boolean;
  /** Whether a data set is a folder. */
  isFolder?: boolean;
  /** Whether it is a database, which may hold more than the one layer that is written in its place. */
  isDatabase?: boolean;
  /** Whether it is a zip of files in other formats. */
  isZip?: boolean;
  /** The extensions of files that belong to one of this format, and go stale when it is replaced. */
  companions?: string[];
  reader?: () => Promise<Reader>;
  writer?: () => Promise<Writer>;
  /** GDAL's name for the format, and the arguments of ogr2ogr that make it lose least. */
  gdal?: { driver: string; options?: string[] };
}

/** The one layer of a file that must be read whole even to describe it. */
export function wholeFileSource(path: string, read: () => Promise<Contents>): Source {
  const describe: Source['describe'] = async () => {
    const { geometry, shapes } = await read();
    return { geometry, features: featureCount(shapes) };
  };
  return { name: stemOf(path), describe, read };
}
