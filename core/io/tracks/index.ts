export { holdsTracks } from './detect.js';
export { labelsOf } from './labels.js';
export type { TrackLayer } from './layer.js';
export type { TrackOptions } from './options.js';
export { readTracks } from './read.js';
export { checkTrackTarget, writeTracks } from './write.js';
