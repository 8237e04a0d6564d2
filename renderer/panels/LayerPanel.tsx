import { ChevronRight, Hourglass, TriangleAlert } from 'lucide-react';
import { useState, type DragEvent, type KeyboardEvent, type ReactNode } from 'react';
import { moveLayer, removeLayer, ROLES, setRole, toggleVisible } from '../actions/layers.js';
import { COMMANDS, runCommand } from '../commands/commands.js';
import { CommandButton, WithLayerMenu } from '../commands/MenuViews.js';
import { themed } from '../map/colours.js';
import { sourceKey } from '../state/select.js';
import { setState, useApp, type Layer } from '../state/store.js';
import { counted, formatCount, formatVertices } from '../text/numbers.js';
import { Button, choicesOf, Problem, Select } from '../ui/controls.js';
import { Swatch } from '../ui/Swatch.js';
import { EncodingField, hasEncoding, LayerDetails } from './LayerDetails.js';

const DRAGGED_LAYER = 'application/x-tautline-layer';

function LayerRow({ layer, index }: { layer: Layer; index: number }): ReactNode {
  const { key, name, role, visible } = layer;
  const { open, error } = useApp(({ sources }) => sources[sourceKey(layer.source)]) ?? {};
  const isCurrent = useApp(({ current }) => current === key);
  const dark = useApp((state) => state.dark);
  const [expanded, setExpanded] = useState(false);
  const makeCurrent = (): void => setState({ current: key });
  const canBeSimplified = open?.geometry !== 'point' && !layer.source.live;

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const item = event.currentTarget.closest('li');
    const focusName = (other?: Element | null): void => other?.querySelector<HTMLElement>('.layer-name')?.focus();
    const action: (() => void) | undefined = {
      ' ': () => toggleVisible(layer),
      Delete: () => removeLayer(layer),
      ArrowRight: () => setExpanded(true),
      ArrowLeft: () => setExpanded(false),
      ArrowUp: () => focusName(item?.previousElementSibling),
      ArrowDown: () => focusName(item?.nextElementSibling),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  function onDragOver(event: DragEvent): void {
    if (event.dataTransfer.types.includes(DRAGGED_LAYER)) event.preventDefault();
  }

  return (
    <li aria-label={name} aria-current={isCurrent} onFocus={makeCurrent} onPointerDown={makeCurrent}>
      <WithLayerMenu>
        <div
          className="layer row"
          draggable
          onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED_LAYER, key)}
          onDragOver={onDragOver}
          onDrop={({ dataTransfer }) => moveLayer(dataTransfer.getData(DRAGGED_LAYER), index)}
        >
          <input type="checkbox" aria-label={`Show ${name}`} checked={visible} onChange={() => toggleVisible(layer)} />
          <button
            className="layer-name row grow"
            aria-expanded={expanded}
            title={open && `${name}: ${counted(open.features, 'feature')}, ${formatVertices(open.vertices)}`}
            onClick={() => setExpanded(!expanded)}
            onKeyDown={onKeyDown}
            onKeyUp={(event) => event.preventDefault()}
          >
            <ChevronRight className="muted" />
            {open && <Swatch geometry={open.geometry} colour={themed(layer.colour, dark)} />}
            {!open && !error && <Hourglass className="muted" aria-label="Opening" />}
            <span className="clipped">{name}</span>
            {open && <span className="hint number">{formatCount(open.features)}</span>}
            {(error || open?.warnings[0]) && <TriangleAlert className="warning" aria-label="Has warnings" />}
          </button>
          <Select
            className="quiet role"
            label={`Role of ${name}`}
            value={role}
            choices={choicesOf(ROLES).map((choice) => ({
              ...choice,
              disabled: !canBeSimplified && (choice.value === 'simplify' || choice.value === 'checked'),
            }))}
            onChange={(next) => setRole(layer, next)}
          />
        </div>
      </WithLayerMenu>
      {open && expanded && <LayerDetails layer={layer} open={open} />}
      {error && (
        <div className="layer-details stack">
          <Problem>{error}</Problem>
          {hasEncoding(layer) && layer.source.encoding && <EncodingField layer={layer} />}
          <div className="row">
            <Button onClick={() => runCommand(COMMANDS.locate)}>Locate…</Button>
            <Button onClick={() => runCommand(COMMANDS.reload)}>Try again</Button>
            <Button onClick={() => removeLayer(layer)}>Remove</Button>
          </div>
        </div>
      )}
    </li>
  );
}

export function LayerPanel(): ReactNode {
  const layers = useApp(({ project }) => project.layers);
  return (
    <section className="layers" aria-label="Layers">
      <header className="row">
        <h2 className="grow">Layers</h2>
        <CommandButton id="addLayers" />
        <CommandButton id="zoomLayer" />
        <CommandButton id="remove" />
      </header>
      <ul>
        {layers.map((layer, index) => (
          <LayerRow key={layer.key} layer={layer} index={index} />
        ))}
      </ul>
    </section>
  );
}
