export { FORMATS } from './formats.js';
export { driverName } from './gdal/driver.js';
export type * from './layer.js';
export { createLayer, selectFeatures } from './memory.js';
export { listLayers, readLayer } from './read.js';
export { parseSpec } from './spec.js';
export { checkTarget, writeLayers } from './write.js';
