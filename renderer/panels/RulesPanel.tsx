import type { ReactNode } from 'react';
import type { RuleName } from '../../service/api.js';
import { editRules } from '../state/history.js';
import { useApp } from '../state/store.js';
import { REASONS } from '../text/names.js';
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
const RULES = Object.keys(PROTECTS) as RuleName[];

export function RulesPanel(): ReactNode {
  const { ignore = [], relax, direction = false, minArea } = useApp(({ project }) => project.rules);
  const mode = useApp((state) => state.mode);
  const setRule = (rule: RuleName, on: boolean): void =>
    editRules({ ignore: RULES.filter((other) => (other === rule ? !on : ignore.includes(other))) });
  return (
    <Section title="Rules">
      {RULES.map((rule) => (
        <Switch
          key={rule}
          label={REASONS[rule].label}
          hint={PROTECTS[rule]}
          checked={!ignore.includes(rule)}
          onChange={(on) => setRule(rule, on)}
        />
      ))}
      <Switch
        label={REASONS.direction.label}
        hint="A line north of a town stays north of it."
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
    </Section>
  );
}
