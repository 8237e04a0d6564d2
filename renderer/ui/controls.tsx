import { CircleAlert, type LucideIcon } from 'lucide-react';
import { Fragment, useId, type ComponentProps, type ReactNode } from 'react';

export interface Choice<T extends string> {
  value: T;
  label: string;
  disabled?: boolean;
}

interface Chooser<T extends string> {
  label: string;
  value: T;
  choices: readonly Choice<T>[];
  onChange(value: T): void;
}

/** The choices of a table that is keyed by value. */
export function choicesOf<T extends string>(table: Record<T, string | { label: string }>): Choice<T>[] {
  return (Object.keys(table) as T[]).map((value) => {
    const entry: string | { label: string } = table[value];
    return { value, label: typeof entry === 'string' ? entry : entry.label };
  });
}

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: { icon: LucideIcon; label: string } & ComponentProps<'button'>): ReactNode {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      <Icon />
    </button>
  );
}

export function Button({ primary, ...rest }: { primary?: boolean } & ComponentProps<'button'>): ReactNode {
  return <button type="button" className={primary ? 'button primary' : 'button'} {...rest} />;
}

export function Select<T extends string>(props: Chooser<T> & { className?: string }): ReactNode {
  return (
    <select
      aria-label={props.label}
      className={props.className}
      value={props.value}
      onChange={(event) => props.onChange(event.target.value as T)}
    >
      {props.choices.map(({ value, label, disabled }) => (
        <option key={value} value={value} disabled={disabled}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function Field({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <span className="row">{children}</span>
    </label>
  );
}

export function SelectField<T extends string>(props: Chooser<T>): ReactNode {
  return (
    <Field label={props.label}>
      <Select {...props} />
    </Field>
  );
}

export function Segmented<T extends string>(props: Chooser<T>): ReactNode {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={props.label}>
      {props.choices.map(({ value, label }) => (
        <label key={value}>
          <input type="radio" name={name} checked={value === props.value} onChange={() => props.onChange(value)} />
          {label}
        </label>
      ))}
    </div>
  );
}

export function Switch(props: {
  label: string;
  hint?: string;
  /** Shown at the end of the label's line. */
  aside?: ReactNode;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactNode {
  const hintId = useId();
  return (
    <label className="switch">
      <input
        type="checkbox"
        role="switch"
        aria-label={props.label}
        aria-describedby={hintId}
        checked={props.checked}
        onChange={(event) => props.onChange(event.target.checked)}
      />
      <span className="grow">
        {props.label}
        {props.aside}
        <small id={hintId}>{props.hint}</small>
      </span>
    </label>
  );
}

export function Problem({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="problem" role="alert">
      <CircleAlert />
      <div className="grow selectable">{children}</div>
    </div>
  );
}

export function Facts({ facts }: { facts: [name: string, value: ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([name, value], index) => (
        <Fragment key={index}>
          <dt className="clipped" title={name}>
            {name}
          </dt>
          <dd className="selectable">{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
