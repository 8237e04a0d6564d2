import type { Pace } from '../../model/pace.js';
import type { FeatureRef, RuleName, Scene } from '../../model/scene.js';
import type { FaultKind } from '../faults.js';
import type { Findings } from '../findings.js';
import type { Chords } from '../match/chords.js';
import type { AuditOptions } from '../options.js';
import type { Survey } from '../survey.js';

/** In the unit of SegmentIndex.effort. */
const LEAST_EFFORT = 5_000_000;
const EFFORT_PER_CHORD = 100;

type ChordVisit = (chord: number, path: number) => void;

/** One result under examination: what each check is given. */
export class Inquiry {
  maxError = 0;
  readonly notes: string[] = [];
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

  distanceText(distance: number): string {
    const { unit = this.scene.ellipsoid ? 'm' : 'units' } = this.options;
    return `${Number(distance.toPrecision(6))} ${unit}`;
  }

  /** The features of some paths of the result. */
  refs(...paths: number[]): FeatureRef[] {
    return paths.map((path) => this.survey.featureRef(this.chords.sheet.featureOf[path]));
  }

  /**
   * A tangle, such as the track of a moored boat, can have millions of faults that each take a long search. The function
   * that this returns says when to stop counting them: never before there is one, so the verdict stands.
   */
  patience(what: string): () => boolean {
    const { faults, survey, chords } = this;
    const indexes = [survey.original.segments, chords.sheet.segments];
    const effort = (): number => indexes[0].effort + indexes[1].effort;
    const [known, limit] = [faults.total(), effort() + LEAST_EFFORT + EFFORT_PER_CHORD * chords.unchanged.length];
    let spent = false;
    return () => {
      if (spent || effort() <= limit || faults.total() === known) return spent;
      this.notes.push(
        `The paths are so tangled that the count of ${what} was cut short. There may be more than are shown.`,
      );
      return (spent = true);
    };
  }

  /** Visits each chord that has a run and differs from it. */
  eachChangedChord(stage: string, visit: ChordVisit): Promise<void> {
    const { unchanged } = this.chords;
    return this.eachChord(stage, (chord, path) => void (unchanged[chord] || visit(chord, path)));
  }

  /** Visits each chord that has a run. */
  async eachChord(stage: string, visit: ChordVisit): Promise<void> {
    const { chords, pace } = this;
    pace.begin(stage, chords.unchanged.length);
    for (let path = 0; path < chords.sheet.paths; path++) {
      if (!chords.hasRuns(path)) continue;
      for (let chord = chords.sheet.first(path); chord < chords.sheet.last(path); chord++) {
        visit(chord, path);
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
