export { continuousLevels } from './continuous.js';
export { checkLevels, levelsOfScene, type Levels, type LevelsOptions } from './levels.js';
export { STRATEGY_NAMES } from './strategies.js';
