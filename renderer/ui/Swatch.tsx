import type { ReactNode } from 'react';
import type { LayerInfo } from '../../service/api.js';

/** A layer's kind of geometry, in its colour. */
export function Swatch({ geometry, colour }: { geometry: LayerInfo['geometry']; colour: string }): ReactNode {
  return (
    <svg className="swatch" width="16" height="16" viewBox="0 0 16 16" style={{ color: colour }} aria-hidden>
      {geometry === 'point' ? (
        <circle cx="8" cy="8" r="3" fill="currentColor" />
      ) : (
        <path
          d={geometry === 'line' ? 'M1.5 12 6 4.5l4 7 4.5-7.5' : 'M2 5l6-3 6 3.5-1.5 8L3.5 13z'}
          fill="currentColor"
          fillOpacity={geometry === 'line' ? 0 : 0.2}
          stroke="currentColor"
          strokeWidth="1.4"
          strokeLinejoin="round"
        />
      )}
    </svg>
  );
}
