import { side } from '../../geometry/predicates.js';

export interface Obstacle {
  x: number;
  y: number;
}

/** A loop's crossings with a ray northwards from each obstacle: i eastwards over obstacle i, and ~i westwards. */
export type Word = number[];

const obstacleOf = (letter: number): number => (letter < 0 ? ~letter : letter);

/** By x, then y: the order from west to east if the plane were sheared a little, so that no ray meets a vertex. */
export const eastwards = (a: Obstacle, b: Obstacle): number => a.x - b.x || a.y - b.y;

function append(word: Word, letter: number): void {
  if (word.length > 0 && word[word.length - 1] === ~letter) word.pop();
  else word.push(letter);
}

/** The word that is left when some obstacles are taken away. */
export function without(word: Word, gone: (obstacle: number) => boolean): Word {
  const left: Word = [];
  for (const letter of word) if (!gone(obstacleOf(letter))) append(left, letter);
  return left;
}

/**
 * The reduced word of the loop along a run and back by its chord. It is empty just if the run can slide onto the chord.
 * The obstacles are sorted `eastwards`; those that lie on the loop do not count. Exact.
 */
export function wordOf(run: Float64Array, obstacles: Obstacle[]): Word {
  const word: Word = [];
  const onLoop = new Set<number>();
  const cross = (obstacle: number, from: number, to: number, letter: number): void => {
    const { x, y } = obstacles[obstacle];
    const turn = side(run[from], run[from + 1], run[to], run[to + 1], x, y);
    if (turn === 0) onLoop.add(obstacle);
    else if (turn < 0 === letter >= 0) append(word, letter);
  };
  const order = (obstacle: number, at: number): number =>
    obstacles[obstacle].x - run[at] || obstacles[obstacle].y - run[at + 1];
  // How many obstacles lie west of the current vertex.
  let west = 0;
  while (west < obstacles.length && order(west, 0) < 0) west++;
  for (let from = 0; from < run.length; from += 2) {
    const to = (from + 2) % run.length;
    for (; west < obstacles.length && order(west, to) < 0; west++) cross(west, from, to, west);
    for (; west > 0 && order(west - 1, to) >= 0; west--) cross(west - 1, from, to, ~(west - 1));
    for (let i = west; i < obstacles.length && order(i, to) === 0; i++) onLoop.add(i);
  }
  return onLoop.size > 0 ? without(word, (obstacle) => onLoop.has(obstacle)) : word;
}

/** The obstacles that a loop winds round. */
export function encircled(word: Word): number[] {
  const turns = new Map<number, number>();
  for (const letter of word)
    turns.set(obstacleOf(letter), (turns.get(obstacleOf(letter)) ?? 0) + (letter < 0 ? -1 : 1));
  return [...turns].filter(([, count]) => count !== 0).map(([obstacle]) => obstacle);
}

/** One of the obstacles on which the loop of a word that is not empty is caught, and not just led past on its way there. */
export function snag(word: Word): number {
  let first = 0;
  while (word[first] === ~word[word.length - 1 - first]) first++;
  return obstacleOf(word[first]);
}
