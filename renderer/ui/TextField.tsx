import { useState, type KeyboardEvent, type ReactNode } from 'react';

interface Props {
  label: string;
  text: string;
  placeholder?: string;
  className?: string;
  /** The id of a datalist with suggestions. */
  list?: string;
  /** Shown when the text is refused. */
  expects: string;
  /** Applies what was typed, or returns false to refuse it. */
  onCommit(text: string): boolean;
}

/** A field that applies on Enter or on leaving it, and goes back on Escape. */
export function TextField({ label, text, expects, onCommit, ...rest }: Props): ReactNode {
  const [draft, setDraft] = useState<string>();
  const [refused, setRefused] = useState(false);

  function edit(next: string | undefined, input: HTMLInputElement): void {
    setDraft(next);
    setRefused(false);
    input.setCustomValidity('');
  }

  const commit = (): boolean => draft === undefined || onCommit(draft.trim());

  function onKeyDown({ key, currentTarget: input }: KeyboardEvent<HTMLInputElement>): void {
    if (key === 'Escape' || (key === 'Enter' && commit())) edit(undefined, input);
    else if (key === 'Enter') {
      setRefused(true);
      input.setCustomValidity(expects);
      input.reportValidity();
    }
  }

  return (
    <input
      type="text"
      aria-label={label}
      aria-invalid={refused}
      data-editing={draft !== undefined}
      spellCheck={false}
      value={draft ?? text}
      onChange={({ target }) => edit(target.value, target)}
      onKeyDown={onKeyDown}
      onBlur={({ target }) => {
        commit();
        edit(undefined, target);
      }}
      {...rest}
    />
  );
}
