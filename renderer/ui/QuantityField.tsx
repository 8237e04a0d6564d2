import type { ReactNode } from 'react';
import { crsOf } from '../state/select.js';
import { useApp } from '../state/store.js';
import { bareUnitName, parseQuantity } from '../text/distances.js';
import { Field } from './controls.js';
import { TextField } from './TextField.js';

interface Props {
  label: string;
  /** As the command takes it. */
  value?: string;
  area?: boolean;
  /** What no value means. */
  unset: string;
  onChange(value?: string): void;
}

/** An optional distance or area, bare or with a unit. */
export function QuantityField({ label, value = '', area = false, unset, onChange }: Props): ReactNode {
  const unit = useApp((state) => bareUnitName(crsOf(state), area));

  function commit(typed: string): boolean {
    const quantity = parseQuantity(typed, area);
    if (quantity || !typed) onChange(quantity);
    return quantity !== undefined || !typed;
  }

  return (
    <Field label={label}>
      <TextField
        label={label}
        text={value.replace(/(?<=\d)([a-z]+2?)$/, ' $1')}
        placeholder={unset}
        expects={area ? 'Type an area, such as 500, 2 ha or 1.5 km2.' : 'Type a distance, such as 20, 50 ft or 1.5 km.'}
        onCommit={commit}
      />
      <span className="unit">{/[a-z]2?$/.test(value) ? '' : unit}</span>
    </Field>
  );
}
