/**
 * The one path from a user's settings to written files:
 *
 *     loadLayers → buildJob (or openJob, for both) → simplifyOptions → simplifyScene → writeJob
 */
export { buildJob, layerNames, loadContext, openJob, type Job } from './build.js';
export { commandLine, shellLine, simplifyArguments } from './command-line.js';
export { loadInput, loadLayers, type Loaded } from './load.js';
export { checkRuleSettings, checkSettings, ruleOptions, simplifyOptions, toleranceIn } from './options.js';
export { shapesIn } from './project.js';
export { areaIn, distanceIn, toleranceAtScale, unitOf } from './quantities.js';
export type * from './settings.js';
export { spareById } from './spares.js';
export { checkOutput, writeJob, writeOptions, type Written } from './write.js';
