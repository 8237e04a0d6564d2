import type { ReactNode } from 'react';
import type { Approach } from '../../service/api.js';
import { editApproach } from '../state/goal.js';
import { about, measuresArea, readLayers } from '../state/select.js';
import { SIDE_NAMES, SIDES, useApp } from '../state/store.js';
import { AREA_TOTALS } from '../text/controls.js';
import { titled } from '../text/names.js';
import { parseDecimal } from '../text/numbers.js';
import { choicesOf, Select, type Choice } from '../ui/controls.js';
import { TextField } from '../ui/TextField.js';
import { Section } from './Section.js';

/** A row with a choice for each side. A side for which `choices` gives none has a gap. */
function Pair(props: {
  label: string;
  setting: 'method' | 'measure' | 'areaTotal';
  choices(approach: Approach): Choice<string>[];
}): ReactNode {
  const sides = useApp(({ project }) => project.sides);
  if (sides.every((approach) => props.choices(approach).length === 0)) return null;
  return (
    <>
      <span className="pair-label hint">{props.label}</span>
      {SIDES.map((side) => {
        const choices = props.choices(sides[side]);
        if (choices.length === 0) return <span key={side} />;
        return (
          <Select
            key={side}
            label={`${SIDE_NAMES[side]} ${props.label.toLowerCase()}`}
            value={sides[side][props.setting] ?? choices[0].value}
            choices={choices}
            onChange={(value) => editApproach(side, { [props.setting]: value || undefined })}
          />
        );
      })}
    </>
  );
}

export function MethodPanel(): ReactNode {
  const state = useApp();
  const { mode, project } = state;
  const hasTime = readLayers(state, 'simplify').every(({ open }) => open.time);
  const measures = titled(about().measures.map(({ name }) => name)).map((choice, index) => ({
    ...choice,
    disabled: about().measures[index].timed && !hasTime,
  }));
  const hasTotal = (approach: Approach): boolean =>
    mode === 'simplify' && project.goal.kind.startsWith('keep') && measuresArea(state, approach);
  const balances = (approach: Approach): boolean => hasTotal(approach) && approach.areaTotal === 'balance';

  return (
    <Section title="Method">
      <div className="pairs">
        {SIDE_NAMES.map((name) => (
          <h3 key={name}>{name} map</h3>
        ))}
        <Pair label="Method" setting="method" choices={() => (mode === 'simplify' ? titled(about().methods) : [])} />
        <Pair label="Measure" setting="measure" choices={() => measures} />
        <Pair
          label="Minimise"
          setting="areaTotal"
          choices={(approach) => (hasTotal(approach) ? choicesOf(AREA_TOTALS) : [])}
        />
        {project.sides.some(balances) && (
          <span className="pair-label hint">Gamma: smaller is closer to the best, and slower</span>
        )}
        {project.sides.some(balances) &&
          SIDES.map((side) =>
            balances(project.sides[side]) ? (
              <TextField
                key={side}
                label={`${SIDE_NAMES[side]} gamma`}
                text={`${project.sides[side].gamma ?? ''}`}
                placeholder="Default"
                expects="Type a number above 0."
                onCommit={(typed) => {
                  const gamma = parseDecimal(typed) || undefined;
                  if (gamma || !typed) editApproach(side, { gamma });
                  return gamma !== undefined || !typed;
                }}
              />
            ) : (
              <span key={side} />
            ),
          )}
      </div>
    </Section>
  );
}
