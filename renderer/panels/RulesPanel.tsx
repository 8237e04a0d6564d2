import type { ReactNode } from 'react';
import type { Outcomes, Reason, RuleName } from '../../service/api.js';
import { editRules } from '../state/history.js';
import { useApp, type State } from '../state/store.js';
import { REASONS } from '../text/names.js';
import { counted, formatCount } from '../text/numbers.js';
import { Switch } from '../ui/controls.js';
import { QuantityField } from '../ui/QuantityField.js';
import { Section } from './Section.js';

const PROTECTS: Record<RuleName, string> = {
  shared: 'Neighbours stay joined, roads connected.',
  contacts: 'Nothing new crosses, touches or overlaps.',
  crossings: 'An overpass stays where it is.',
  sides: 'A town stays on its side of the river.',
  relation: 'Features meet the constraints they met.',
};
const leftOutcome = ({ runs: [{ result }] }: State): Outcomes['simplify'] | undefined =>
  result?.job.kind === 'simplify' ? result.job.outcome : undefined;

const RULES = Object.keys(PROTECTS) as RuleName[];

/** How many of the left map's vertices a rule accounts for. */
function KeptBy({ rule }: { rule: Reason }): ReactNode {
  const count = useApp((state) => leftOutcome(state)?.keptBy[rule]);
  if (!count) return null;
  return (
    <span className="kept-by hint number" title="Vertices that this rule keeps on the left map">
      keeps {formatCount(count)}
    </span>
  );
}

export function RulesPanel(): ReactNode {
  const { ignore = [], relax, direction = false, minArea } = useApp(({ project }) => project.rules);
  const mode = useApp((state) => state.mode);
  const removed = useApp((state) => leftOutcome(state)?.removed);
  const setRule = (rule: RuleName, on: boolean): void =>
    editRules({ ignore: RULES.filter((other) => (other === rule ? !on : ignore.includes(other))) });
  return (
    <Section title="Rules">
      {RULES.map((rule) => (
        <Switch
          key={rule}
          label={REASONS[rule].label}
          hint={PROTECTS[rule]}
          aside={<KeptBy rule={rule} />}
          checked={!ignore.includes(rule)}
          onChange={(on) => setRule(rule, on)}
        />
      ))}
      <Switch
        label={REASONS.direction.label}
        hint="A line north of a town stays north of it."
        aside={<KeptBy rule="direction" />}
        checked={direction}
        onChange={(on) => editRules({ direction: on })}
      />
      <QuantityField
        label="Crossings move"
        unset="Not at all"
        value={relax}
        onChange={(value) => editRules({ relax: value })}
      />
      {mode === 'simplify' && (
        <QuantityField
          area
          label="Smallest island"
          unset="Keep all"
          value={minArea}
          onChange={(value) => editRules({ minArea: value })}
        />
      )}
      {minArea && removed !== undefined && (
        <p className="hint">
          Removes {counted(removed, 'island, hole or closed line', 'islands, holes or closed lines')}.
        </p>
      )}
    </Section>
  );
}
