import { useState, type ReactNode } from 'react';
import type { LayerInfo } from '../../service/api.js';
import { counted } from '../text/numbers.js';
import { Button } from '../ui/controls.js';
import { Dialog } from '../ui/Dialog.js';
import { Swatch } from '../ui/Swatch.js';

export function LayerChooser({
  layers,
  onAnswer,
}: {
  layers: LayerInfo[];
  onAnswer(layers?: LayerInfo[]): void;
}): ReactNode {
  const [chosen, setChosen] = useState(layers);
  const all = chosen.length === layers.length;
  const toggle = (layer: LayerInfo): void =>
    setChosen(layers.filter((other) => chosen.includes(other) !== (other === layer)));
  return (
    <Dialog
      title="Choose layers"
      onClose={onAnswer}
      action={{
        label: `Add ${counted(chosen.length, 'layer')}`,
        disabled: chosen.length === 0,
        run: () => onAnswer(chosen),
      }}
      aside={<Button onClick={() => setChosen(all ? [] : layers)}>{all ? 'Select none' : 'Select all'}</Button>}
    >
      <div>
        {layers.map((layer) => (
          <label key={layer.spec} className="entry" title={layer.spec}>
            <input
              type="checkbox"
              aria-label={layer.name}
              checked={chosen.includes(layer)}
              onChange={() => toggle(layer)}
            />
            <Swatch geometry={layer.geometry} colour="var(--muted)" />
            <span className="grow clipped">{layer.name}</span>
            <span className="muted number">
              {counted(layer.features, layer.geometry === 'mixed' ? 'feature' : layer.geometry)}
            </span>
          </label>
        ))}
      </div>
      <p className="hint">
        Lines and polygons are simplified together, so the borders and junctions that they share hold. Points become
        constraints. You can change each role in the layer panel.
      </p>
    </Dialog>
  );
}
