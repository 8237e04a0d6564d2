import type { Pace } from '../../model/pace.js';
import type { FeatureRef, RuleName, Scene } from '../../model/scene.js';
import type { FaultKind } from '../faults.js';
import type { Findings } from '../findings.js';
import type { Chords } from '../match/chords.js';
import type { AuditOptions } from '../options.js';
import type { Survey } from '../survey.js';

/** One result under examination: what each check is given. */
export class Inquiry {
  maxError = 0;
  readonly relax: number;

  constructor(
    readonly scene: Scene,
    readonly survey: Survey,
    readonly chords: Chords,
    readonly options: AuditOptions,
    readonly faults: Findings<FaultKind>,
    readonly pace: Pace,
  ) {
    this.relax = options.relax ?? 0;
  }

  /** Whether a rule holds against context. */
  againstContext(rule?: RuleName): boolean {
    return this.options.scope !== 'unconstrained' && !(rule && this.options.ignore?.includes(rule));
  }

  /** Whether a rule holds among the paths of the layers, or at least of each feature. */
  amongPaths(rule: RuleName): boolean {
    return this.againstContext(rule) && this.options.scope !== 'context-only';
  }

  /** Whether the rules among paths bind two paths of the result. */
  binds(path: number, other: number): boolean {
    const { featureOf } = this.chords.sheet;
    return this.options.scope !== 'independent' || featureOf[path] === featureOf[other];
  }

  /** The features of some paths of the result. */
  refs(...paths: number[]): FeatureRef[] {
    return paths.map((path) => this.survey.featureRef(this.chords.sheet.featureOf[path]));
  }

  /** Visits each chord that has a run and differs from it. */
  async eachChangedChord(stage: string, visit: (chord: number, path: number) => void): Promise<void> {
    const { chords, pace } = this;
    pace.begin(stage, chords.unchanged.length);
    for (let path = 0; path < chords.sheet.paths; path++) {
      if (!chords.hasRuns(path)) continue;
      for (let chord = chords.sheet.first(path); chord < chords.sheet.last(path); chord++) {
        if (!chords.unchanged[chord]) visit(chord, path);
        if (pace.advance()) await pace.pause();
      }
    }
  }

  async each(stage: string, count: number, visit: (item: number) => void): Promise<void> {
    this.pace.begin(stage, count);
    for (let item = 0; item < count; item++) {
      visit(item);
      if (this.pace.advance()) await this.pace.pause();
    }
  }
}

export type Check = (inquiry: Inquiry) => Promise<void>;
