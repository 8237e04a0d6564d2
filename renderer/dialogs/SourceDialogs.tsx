import { useState, type ReactNode } from 'react';
import type { LayerInfo, Source, TrackOptions } from '../../service/api.js';
import { TRACK_CHOICES, TRACK_FIELDS, TRACK_HINT } from '../text/controls.js';
import { choicesOf, Field, Problem, SelectField } from '../ui/controls.js';
import { Dialog } from '../ui/Dialog.js';

const GUESS = { value: '', label: 'Work it out' };

interface TrackProps {
  /** The layers of the file, if there is a choice. */
  layers: Pick<LayerInfo, 'name' | 'spec'>[];
  source: Source;
  /** Why the file could not be read with these options. */
  refusal?: string;
  onAnswer(source?: Source): void;
}

export function TrackDialog({ layers, source, refusal, onAnswer }: TrackProps): ReactNode {
  const [spec, setSpec] = useState(source.spec);
  const [track, setTrack] = useState(source.track ?? {});
  const set = (name: keyof TrackOptions, value: string): void => setTrack({ ...track, [name]: value || undefined });
  return (
    <Dialog
      title="Read as tracks"
      onClose={onAnswer}
      action={{ label: 'Read', run: () => onAnswer({ ...source, spec, track }) }}
    >
      {refusal ? (
        <Problem>{refusal.replace(TRACK_HINT, '')}</Problem>
      ) : (
        <p className="muted">Whatever you leave empty is worked out from the file.</p>
      )}
      {layers.length > 1 && (
        <SelectField
          label="Layer"
          value={spec}
          choices={layers.map((layer) => ({ value: layer.spec, label: layer.name }))}
          onChange={setSpec}
        />
      )}
      {TRACK_FIELDS.map(([name, label, placeholder]) => (
        <Field key={name} label={label}>
          <input
            type="text"
            placeholder={placeholder}
            value={track[name] ?? ''}
            onChange={({ target }) => set(name, target.value)}
          />
        </Field>
      ))}
      {TRACK_CHOICES.map(([name, label, choices]) => (
        <SelectField
          key={name}
          label={label}
          value={track[name] ?? ''}
          choices={[GUESS, ...choicesOf(choices)]}
          onChange={(value) => set(name, value)}
        />
      ))}
    </Dialog>
  );
}

export function LiveDialog({ url = '', onAnswer }: { url?: string; onAnswer(source?: Source): void }): ReactNode {
  const [spec, setSpec] = useState(url);
  const [token, setToken] = useState('');
  const follow = (): void => onAnswer({ spec: spec.trim(), live: { token: token.trim() || undefined } });
  return (
    <Dialog
      title="Follow a stream"
      onClose={onAnswer}
      action={{ label: 'Follow', disabled: !spec.trim(), run: follow }}
    >
      <p className="muted">
        Shows the tracks of a running <code>tautline stream</code> server as their fixes arrive.
      </p>
      <Field label="Address">
        <input
          type="text"
          placeholder="The URL that the server printed"
          value={spec}
          onChange={({ target }) => setSpec(target.value)}
        />
      </Field>
      <Field label="Token">
        <input
          type="password"
          autoComplete="off"
          placeholder="If it has one. It is never saved."
          value={token}
          onChange={({ target }) => setToken(target.value)}
        />
      </Field>
    </Dialog>
  );
}
