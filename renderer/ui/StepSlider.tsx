import { useState, type ReactNode } from 'react';

interface Props {
  label: string;
  value: number;
  /** The values along the slider, from the most detail to the least. They include `value`. */
  steps: number[];
  valueText: string;
  onChange(value: number): void;
}

export function StepSlider({ label, value, steps, valueText, onChange }: Props): ReactNode {
  // The steps must not shift under the pointer.
  const [held, setHeld] = useState<number[]>();
  const shown = held?.includes(value) ? held : steps;
  return (
    <div>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={valueText}
        max={shown.length - 1}
        value={shown.indexOf(value)}
        onPointerDown={() => setHeld(steps)}
        onPointerUp={() => setHeld(undefined)}
        onChange={({ target }) => onChange(shown[target.valueAsNumber])}
      />
      <div className="row hint" aria-hidden>
        <span className="grow">More detail</span>
        Fewer vertices
      </div>
    </div>
  );
}
