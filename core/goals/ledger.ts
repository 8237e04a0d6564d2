import type { Draft } from '../constraints/draft.js';
import type { Network } from '../constraints/network.js';
import type { Budget } from '../engine/options.js';
import { writtenCount } from '../geometry/mask.js';
import { featureCount } from '../geometry/shapes.js';
import type { Stretch } from './stretches.js';

/** How many coordinates a draft has when it is written. */
export function writtenBy({ network, keep }: Draft): number {
  const masks = network.topology.masks(keep);
  return network.scene.layers.reduce((sum, { shapes }, layer) => sum + writtenCount(shapes, masks[layer]), 0);
}

/** A stretch, by its index, and how many coordinates of an account each of its vertices is. */
export interface Charge {
  stretch: number;
  times: number;
}

/** Budgets, and what counts against them: one account for the whole run, or one for each feature through all layers. */
export class Ledger {
  readonly limits: Int32Array;
  /** What each account holds with only its fixed vertices. */
  readonly floors: Int32Array;

  constructor(
    private readonly network: Network,
    budget: Budget,
    readonly perFeature: boolean,
  ) {
    const inputs = this.tally((layer, firstPath, endPath) => {
      const { pathStart } = network.scene.layers[layer].shapes;
      return pathStart[endPath] - pathStart[firstPath];
    });
    // 0.29 × 100 is just under 29.
    this.limits = inputs.map((count) =>
      Math.min(count, 'count' in budget ? budget.count : count * budget.share + 1e-6),
    );
    this.floors = this.counts(network.fixed.slice());
  }

  /** The coordinates that each account has when a mask over the course is written. */
  counts(keep: Uint8Array): Int32Array {
    const { scene, topology } = this.network;
    const masks = topology.masks(keep);
    return this.tally((layer, firstPath, endPath) =>
      writtenCount(scene.layers[layer].shapes, masks[layer], firstPath, endPath),
    );
  }

  /** What each account has left, which is negative where it is over its limit. */
  balances(keep: Uint8Array): Int32Array {
    return this.counts(keep).map((count, account) => this.limits[account] - count);
  }

  /** By how much each account that is over its limit is so. */
  excesses(keep: Uint8Array): Int32Array {
    return this.balances(keep)
      .filter((balance) => balance < 0)
      .map(Math.abs);
  }

  /** The account of each use of an arc: a vertex of the arc costs one coordinate in each. */
  accountsOf(arc: number): number[] {
    const { arcs, paths } = this.network;
    const accounts: number[] = [];
    for (let use = arcs.firstUse[arc]; use >= 0; use = arcs.nextUse[use])
      accounts.push(this.perFeature ? paths.feature[arcs.usePath[use]] : 0);
    return accounts;
  }

  /** The stretches that each account pays for. */
  charges(stretches: readonly Stretch[]): Charge[][] {
    const charges = Array.from(this.limits, (): Charge[] => []);
    stretches.forEach(({ arc }, stretch) => {
      for (const account of this.accountsOf(arc)) {
        const latest = charges[account].at(-1);
        if (latest?.stretch === stretch) latest.times++;
        else charges[account].push({ stretch, times: 1 });
      }
    });
    return charges;
  }

  private tally(count: (layer: number, firstPath: number, endPath: number) => number): Int32Array {
    const { layers } = this.network.scene;
    const features = layers.reduce((sum, { shapes }) => sum + featureCount(shapes), 0);
    const totals = new Int32Array(this.perFeature ? features : 1);
    let account = 0;
    layers.forEach(({ shapes: { featureStart } }, layer) => {
      for (let feature = 0; feature + 1 < featureStart.length; feature++)
        totals[this.perFeature ? account++ : 0] += count(layer, featureStart[feature], featureStart[feature + 1]);
    });
    return totals;
  }
}
