import type { KeyboardEvent, ReactNode } from 'react';
import { formatCount } from '../text/numbers.js';
import type { Choice } from './controls.js';

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

export function Tabs<T extends string>(props: {
  label: string;
  value: T;
  tabs: (Choice<T> & { count?: number })[];
  onChange(value: T): void;
}): ReactNode {
  const { tabs } = props;

  function step(event: KeyboardEvent, from: number): void {
    if (!(event.key in STEPS)) return;
    const to = (from + STEPS[event.key] + tabs.length) % tabs.length;
    props.onChange(tabs[to].value);
    event.currentTarget.parentElement?.querySelectorAll('button')[to].focus();
  }

  return (
    <div className="tabs" role="tablist" aria-label={props.label}>
      {tabs.map(({ value, label, count }, index) => (
        <button
          key={value}
          role="tab"
          aria-selected={value === props.value}
          tabIndex={value === props.value ? 0 : -1}
          onClick={() => props.onChange(value)}
          onKeyDown={(event) => step(event, index)}
        >
          {label}
          {count ? <span className="count">{formatCount(count)}</span> : null}
        </button>
      ))}
    </div>
  );
}
