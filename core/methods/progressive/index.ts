export { continuousLevels, type ContinuousLevels } from './continuous.js';
export { checkLevels, levelsOfScene, type Level, type Levels, type LevelsOptions } from './levels.js';
export { STRATEGY_NAMES } from './strategies.js';
