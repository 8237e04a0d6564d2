import * as Radix from '@radix-ui/react-dialog';
import { X } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { create } from 'zustand';
import { Button, IconButton } from './controls.js';

/** The open dialogs, the topmost last. */
const useDialogs = create<{ id: number; content: ReactNode }[]>(() => []);
let lastId = 0;

/** Shows a dialog and gives its answer, or undefined if it was dismissed. */
export function ask<T = void>(render: (answer: (value?: T) => void) => ReactNode): Promise<T | undefined> {
  return new Promise((resolve) => {
    const id = ++lastId;
    const opener = document.activeElement;
    const content = render((value) => {
      useDialogs.setState((open) => open.filter((dialog) => dialog.id !== id), true);
      // The dialog traps the focus until it has left the page.
      setTimeout(() => {
        if (opener instanceof HTMLElement) opener.focus();
        resolve(value);
      });
    });
    useDialogs.setState((open) => [...open, { id, content }], true);
  });
}

export const isDialogOpen = (): boolean => useDialogs.getState().length > 0;

export function Dialogs(): ReactNode {
  return useDialogs().map(({ id, content }) => <div key={id}>{content}</div>);
}

interface Props {
  title: string;
  wide?: boolean;
  /** What Enter and the main button do. Without it the dialog only informs. */
  action?: { label: string; disabled?: boolean; run(): void };
  /** Controls at the left of the buttons. */
  aside?: ReactNode;
  onClose(): void;
  children: ReactNode;
}

export function Dialog({ title, wide, action, aside, onClose, children }: Props): ReactNode {
  const form = useRef<HTMLFormElement>(null);

  function focusFirstControl(event: Event): void {
    const control = form.current?.querySelector<HTMLElement>('input:enabled, select, [type=submit]:enabled');
    if (!control) return;
    event.preventDefault();
    (form.current?.querySelector<HTMLElement>('[data-autofocus]') ?? control).focus();
  }

  return (
    <Radix.Root open onOpenChange={() => onClose()}>
      <Radix.Portal>
        <Radix.Overlay className="backdrop" />
        <Radix.Content
          className={wide ? 'dialog wide' : 'dialog'}
          aria-describedby={undefined}
          onOpenAutoFocus={focusFirstControl}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          <header className="row">
            <Radix.Title className="grow clipped">{title}</Radix.Title>
            <IconButton icon={X} label="Close" onClick={() => onClose()} />
          </header>
          <form
            ref={form}
            onSubmit={(event) => {
              event.preventDefault();
              action?.run();
            }}
          >
            <div className="dialog-body stack">{children}</div>
            {action && (
              <footer className="row">
                <div className="row grow">{aside}</div>
                <Button onClick={() => onClose()}>Cancel</Button>
                <Button primary type="submit" disabled={action.disabled}>
                  {action.label}
                </Button>
              </footer>
            )}
          </form>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export async function confirm(title: string, question: string, label: string): Promise<boolean> {
  const agreed = await ask<boolean>((answer) => (
    <Dialog title={title} onClose={answer} action={{ label, run: () => answer(true) }}>
      <p className="selectable">{question}</p>
    </Dialog>
  ));
  return agreed ?? false;
}
