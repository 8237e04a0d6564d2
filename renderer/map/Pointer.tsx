import { useEffect, useState, type ReactNode } from 'react';
import type { Answer } from '../../service/api.js';
import { call } from '../client/calls.js';
import { findingTitle } from '../state/findings.js';
import type { Side } from '../state/store.js';
import { featureName, REASONS } from '../text/names.js';
import { formatCount } from '../text/numbers.js';
import type { VertexMark } from './painter/protocol.js';
import { sideMaps } from './SideMap.js';
import { useView } from './view.js';

const TIP = { width: 250, height: 110, gap: 14 };

function WhyKept({ mark: { result, layer, vertex, reason } }: { mark: VertexMark }): ReactNode {
  const [explained, setExplained] = useState<Answer<'explain'>>();
  useEffect(() => {
    // The result may have gone since the map was drawn, and then there is nothing to add.
    call('explain', { result, layer, vertex }).then(setExplained, () => undefined);
  }, [result, layer, vertex]);
  if (!reason) return null;
  const { label, why, cause = 'Because of' } = REASONS[reason];
  return (
    <div>
      <strong>Kept: {label}</strong>
      <p className="muted">{why}</p>
      {explained?.cause && (
        <p>
          {cause} {featureName(explained.cause)}
        </p>
      )}
    </div>
  );
}

/** Over the map with the pointer, what lies under it. Over the other map, a cross at the same place. */
export function Pointer({ side }: { side: Side }): ReactNode {
  const pointer = useView((state) => state.pointer);
  const { map } = sideMaps[side];
  const pixel = pointer && map.getPixelFromCoordinate(pointer.at);
  if (!pixel) return null;
  const [x, y] = pixel;
  if (pointer.side !== side) return <div className="cross mirrored" style={{ translate: `${x}px ${y}px` }} />;

  const { vertex, finding } = sideMaps[side].marksAt(pointer.at);
  if (!vertex?.reason && !finding) return null;
  const [width, height] = map.getSize() ?? [0, 0];
  const place = {
    ...(x + TIP.width + TIP.gap < width
      ? { left: x + TIP.gap }
      : { right: Math.min(width - x + TIP.gap, width - TIP.width) }),
    ...(y < TIP.height ? { top: y + TIP.gap } : { bottom: height - y + TIP.gap }),
  };
  return (
    <div className="tip stack" role="tooltip" style={{ ...place, maxWidth: TIP.width }}>
      {finding && (
        <p>
          <strong>{findingTitle(finding.kind)}</strong>
          {finding.count > 1 && ` and ${formatCount(finding.count - 1)} more here`}
        </p>
      )}
      {vertex && <WhyKept key={`${vertex.result} ${vertex.layer} ${vertex.vertex}`} mark={vertex} />}
    </div>
  );
}
