import type { ReactNode } from 'react';
import { showsFlaws } from '../state/findings.js';
import { readLayers, timeSpan } from '../state/select.js';
import { useApp } from '../state/store.js';
import { inksOf, themed } from './colours.js';

const TOOL_HINTS = {
  identify: '',
  pin: 'Click a vertex of the original to pin it, or a pin to take it out. Esc ends.',
  spare: 'Click a feature to keep it whole, or again to let it go. Esc ends.',
};

function Key({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <li className="row">
      <svg width="14" height="14" viewBox="-7 -7 14 14" fill="none" aria-hidden>
        {children}
      </svg>
      {label}
    </li>
  );
}

/** What the marks on the maps mean, or how to use the tool in hand. */
export function Legend(): ReactNode {
  const dark = useApp((state) => state.dark);
  const colour = useApp((state) => themed(readLayers(state, 'simplify')[0]?.colour ?? '', dark));
  const hint = useApp(({ tool }) => TOOL_HINTS[tool]);
  const flaws = useApp(showsFlaws);
  const tracks = useApp((state) => timeSpan(state) !== undefined);
  const audited = useApp(({ mode }) => mode === 'simplify');
  const inks = inksOf(dark);
  if (hint) return <p className="legend tool-hint">{hint}</p>;
  return (
    <ul className="legend" aria-label="Legend">
      <Key label="Original">
        <path d="M-7 2l3-4 4 4 3-4 4 2" stroke={inks.original} />
      </Key>
      <Key label="Simplified">
        <path d="M-7 0H7" stroke={colour} strokeWidth="1.5" />
      </Key>
      {audited && (
        <>
          <Key label="Junction">
            <path d="M0-3.5 3.5 0 0 3.5-3.5 0z" fill={colour} stroke={inks.outline} />
          </Key>
          <Key label="Kept by a rule">
            <path d="M0-5 5 0 0 5-5 0z" fill={inks.kept} stroke={inks.outline} />
          </Key>
          <Key label={flaws ? 'Input flaw' : 'Fault'}>
            <rect
              x="-5"
              y="-5"
              width="10"
              height="10"
              rx={flaws ? 0 : 5}
              stroke={flaws ? inks.flaw : inks.fault}
              strokeWidth="1.8"
            />
          </Key>
        </>
      )}
      {tracks && (
        <>
          <Key label="True position">
            <circle r="5.5" stroke={inks.marker} strokeWidth="1.3" />
          </Key>
          <Key label="Simplified position">
            <circle r="3.5" fill={inks.marker} />
          </Key>
        </>
      )}
    </ul>
  );
}
