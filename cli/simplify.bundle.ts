/** `tautline simplify`. What is imported here lies in one file, and the rest is loaded when it is needed. */
import '../core/io/crs/esri-codes.js';
import '../core/io/geopackage/existing.js';
import '../core/io/geopackage/read.js';
import '../core/io/geopackage/write.js';
import '../core/io/shapefile/read.js';
import '../core/io/shapefile/write.js';
import { execute } from './execute.js';
import { createProgram } from './program.js';
import './run-simplify.js';
import * as simplify from './simplify.js';

void execute(() => createProgram([simplify]).parseAsync(process.argv.slice(2), { from: 'user' }));
