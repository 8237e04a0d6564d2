import { Shield, Table2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Cell, Hit } from '../../service/api.js';
import { selectFeatures, toggleSpared } from '../actions/tools.js';
import { layerWithId } from '../state/select.js';
import { setState, showDock, useApp } from '../state/store.js';
import { formatVertices } from '../text/numbers.js';
import { Facts, IconButton } from '../ui/controls.js';

export const CellText = ({ cell }: { cell: Cell }): ReactNode =>
  cell === null ? <i className="muted">null</i> : String(cell);

function Feature({ hit }: { hit: Hit }): ReactNode {
  const { layer, feature, label, layerName, fid, fields, cells, vertices } = hit;
  const role = useApp((state) => layerWithId(state, layer)?.role);
  const spared = useApp((state) => layerWithId(state, layer)?.spared?.includes(feature) ?? false);
  if (!role) return null;
  return (
    <article>
      <div className="row">
        <div className="grow">
          <h3 className="clipped">{label ?? `Feature ${fid}`}</h3>
          <p className="hint clipped">
            {layerName} · id {fid} · {formatVertices(vertices)}
          </p>
        </div>
        {role === 'simplify' && (
          <IconButton
            icon={Shield}
            label="Spare this feature"
            aria-pressed={spared}
            onClick={() => toggleSpared(layer, [feature])}
          />
        )}
        <IconButton
          icon={Table2}
          label="Show in the attribute table"
          onClick={() => {
            selectFeatures(layer, [feature]);
            showDock('attributes');
          }}
        />
      </div>
      <Facts facts={fields.map(({ name }, index) => [name, <CellText cell={cells[index]} />])} />
    </article>
  );
}

export function Identify(): ReactNode {
  const hits = useApp((state) => state.hits);
  const shown = useApp((state) => hits.some(({ layer }) => layerWithId(state, layer)));
  const hitSide = useApp((state) => state.hitSide);
  if (!shown) return null;
  return (
    <aside className="identify" data-clicked={hitSide} aria-label="Identified features">
      <header className="row">
        <h2 className="grow">Identify</h2>
        <IconButton icon={X} label="Close identify" onClick={() => setState({ hits: [] })} />
      </header>
      <div className="identified">
        {hits.map((hit) => (
          <Feature key={hit.layer} hit={hit} />
        ))}
      </div>
    </aside>
  );
}
