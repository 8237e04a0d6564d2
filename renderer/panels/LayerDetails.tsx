import type { ReactNode } from 'react';
import type { OpenLayer } from '../../service/api.js';
import { editSource } from '../actions/layers.js';
import { edit, editLayer } from '../state/history.js';
import { useApp, type Layer } from '../state/store.js';
import { fileName } from '../text/names.js';
import { counted, formatVertices } from '../text/numbers.js';
import { Field } from '../ui/controls.js';
import { QuantityField } from '../ui/QuantityField.js';
import { TextField } from '../ui/TextField.js';

const USUAL_ENCODINGS = [
  'UTF-8',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'ISO-8859-1',
  'CP437',
  'CP850',
  'GBK',
  'Big5',
  'Shift_JIS',
  'EUC-KR',
];

export function EncodingField({ layer }: { layer: Layer }): ReactNode {
  function commit(typed: string): boolean {
    editSource(layer, { encoding: typed || undefined });
    return true;
  }
  return (
    <Field label="Encoding">
      <TextField
        label="Encoding"
        list={`encodings-${layer.key}`}
        text={layer.source.encoding ?? ''}
        placeholder="As the file says"
        expects=""
        onCommit={commit}
      />
      <datalist id={`encodings-${layer.key}`}>
        {USUAL_ENCODINGS.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </Field>
  );
}

/** The formats whose text can be in any code page. */
export const hasEncoding = ({ source }: Layer): boolean =>
  /\.(shp|dbf|zip|csv|tsv|txt|tab|mif)(:|$)/i.test(source.spec);

export function LayerDetails({ layer, open }: { layer: Layer; open: OpenLayer }): ReactNode {
  const checkTolerance = useApp(({ project }) => project.checkTolerance);
  const { key, role, pins = [], spared = [] } = layer;
  const held = [
    pins.length > 0 && counted(pins.length, 'pin'),
    spared.length > 0 && `${counted(spared.length, 'feature')} spared`,
  ];
  return (
    <div className="layer-details stack">
      <div className="hint selectable">
        <p>{[counted(open.features, 'feature'), formatVertices(open.vertices), ...held].filter(Boolean).join(' · ')}</p>
        <p>
          {open.crs
            ? [open.crs.code, open.crs.name].filter(Boolean).join(' · ')
            : 'No CRS: drawn as its coordinates stand'}
        </p>
        <p title={layer.source.spec}>{layer.source.live ? layer.source.spec : fileName(layer.source.spec)}</p>
        {open.warnings.map((warning) => (
          <p key={warning} className="warning">
            {warning}
          </p>
        ))}
      </div>
      {role === 'constraint' && (
        <QuantityField
          label="Min. distance"
          unset="None"
          value={layer.minDistance}
          onChange={(minDistance) => editLayer('change of distance', key, { minDistance })}
        />
      )}
      {role === 'checked' && (
        <QuantityField
          label="Its tolerance"
          unset="Not checked"
          value={checkTolerance}
          onChange={(value) => edit('change of tolerance', { checkTolerance: value })}
        />
      )}
      <div className="field">
        <span>Colour, opacity</span>
        <span className="row">
          <input
            type="color"
            aria-label="Colour"
            value={layer.colour}
            onChange={({ target }) => editLayer('change of colour', key, { colour: target.value }, 'colour')}
          />
          <input
            type="range"
            aria-label="Opacity"
            min={5}
            step={5}
            value={Math.round(100 * layer.opacity)}
            onChange={({ target }) =>
              editLayer('change of opacity', key, { opacity: target.valueAsNumber / 100 }, 'opacity')
            }
          />
        </span>
      </div>
      {hasEncoding(layer) && <EncodingField layer={layer} />}
    </div>
  );
}
