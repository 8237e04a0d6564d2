export { ALGORITHM_NAMES, OBJECTIVE_NAMES } from './choice.js';
export { maskAfter, stepsToKeep, stepsWithin } from './cuts.js';
export { rankDocument } from './document.js';
export { LevelIndex } from './level-index.js';
export { rankScene, type Rank, type RankOptions } from './rank.js';
