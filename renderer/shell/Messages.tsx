import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { dismiss } from '../state/messages.js';
import { useApp } from '../state/store.js';
import { IconButton } from '../ui/controls.js';

const ICONS = { info: <Info />, warning: <TriangleAlert />, error: <CircleAlert /> };
const MOST_TOASTS = 3;

export function Toasts(): ReactNode {
  const shown = useApp(({ messages }) => messages).filter(({ dismissed }) => !dismissed);
  return (
    <div className="toasts stack">
      {shown.slice(-MOST_TOASTS).map(({ id, level, text }) => (
        <div key={id} className="message toast" data-level={level} role={level === 'error' ? 'alert' : 'status'}>
          {ICONS[level]}
          <p className="grow selectable">{text}</p>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(id)} />
        </div>
      ))}
    </div>
  );
}

export function MessageLog(): ReactNode {
  const messages = useApp((state) => state.messages);
  if (messages.length === 0) return <p className="empty">Warnings and errors are kept here.</p>;
  return (
    <ul className="log" tabIndex={0} aria-label="Messages, the latest first">
      {messages.toReversed().map(({ id, level, text, time }) => (
        <li key={id} className="message" data-level={level}>
          <time className="muted number">{time.toLocaleTimeString('en-GB')}</time>
          {ICONS[level]}
          <p className="grow selectable">{text}</p>
        </li>
      ))}
    </ul>
  );
}
