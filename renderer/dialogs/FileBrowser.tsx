import { ArrowUp, File, Folder as FolderIcon } from 'lucide-react';
import { useCallback, useEffect, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { FileDialog, Folder } from '../../service/api.js';
import { call } from '../client/calls.js';
import { messageOf } from '../state/messages.js';
import { extensionOf, fileName, folderOf } from '../text/names.js';
import { formatCount, formatMeasure } from '../text/numbers.js';
import { Field, IconButton, Problem, Select } from '../ui/controls.js';
import { confirm, Dialog } from '../ui/Dialog.js';

export interface Chosen {
  paths: string[];
  replaces?: boolean;
}

type Entry = Folder['entries'][number];

const MOST_ENTRIES = 2000;
const SIZES = ['bytes', 'kB', 'MB', 'GB', 'TB'];

function formatBytes(bytes: number): string {
  const power = Math.min(SIZES.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatMeasure(bytes / 1000 ** power)} ${SIZES[power]}`;
}

export function withExtension(path: string, { filters }: FileDialog): string {
  return extensionOf(path) ? path : `${path}.${filters[0].extensions[0]}`;
}

const isAbsolute = (path: string): boolean => /^([\\/]|[a-z]:[\\/])/i.test(path);

interface Props {
  dialog: FileDialog;
  purpose: 'open' | 'open-many' | 'save';
  onAnswer(chosen?: Chosen): void;
}

export function FileBrowser({ dialog, purpose, onAnswer }: Props): ReactNode {
  const { title, filters, defaultPath = '' } = dialog;
  const [folder, setFolder] = useState<Folder>();
  const [name, setName] = useState(fileName(defaultPath));
  const [picked, setPicked] = useState<Entry[]>([]);
  const [filter, setFilter] = useState(filters[0]);
  const [error, setError] = useState<string>();

  const visit = useCallback((path?: string): void => {
    call('folder', { path }).then(
      (listed) => {
        setFolder(listed);
        setPicked([]);
        setError(undefined);
      },
      (reason) => setError(messageOf(reason)),
    );
  }, []);
  useEffect(() => visit(folderOf(defaultPath) || undefined), [visit, defaultPath]);

  const matches = (entry: Entry): boolean =>
    entry.folder || filter.extensions.some((end) => end === '*' || entry.name.toLowerCase().endsWith(`.${end}`));
  const entries = folder?.entries.filter(matches) ?? [];

  function pick(entry: Entry, adds = false): void {
    const others = adds && purpose === 'open-many' ? picked.filter((other) => other !== entry && !other.folder) : [];
    setPicked(adds && picked.includes(entry) ? others : [...others, entry]);
    if (!entry.folder) setName(entry.name);
  }

  async function submit(chosen = picked): Promise<void> {
    if (chosen[0]?.folder) return visit(chosen[0].path);
    if (purpose !== 'save' && chosen.length > 0) return onAnswer({ paths: chosen.map(({ path }) => path) });
    const typed = (chosen[0]?.name ?? name).trim().replace(/^"(.*)"$/, '$1');
    const here = folder ?? (await call('folder', {}));
    const path = isAbsolute(typed) ? typed : here.path.replace(/[\\/]?$/, here.separator) + typed;
    const siblings = (await call('folder', { path: folderOf(path) })).entries;
    const named = (wanted: string): Entry | undefined => siblings.find((entry) => entry.name === fileName(wanted));
    if (!fileName(path) || named(path)?.folder) {
      setName(fileName(defaultPath));
      return visit(path);
    }
    if (purpose !== 'save') return onAnswer({ paths: [path] });
    const target = withExtension(path, dialog);
    const replaces = named(target) !== undefined;
    const what = extensionOf(target) === 'gpkg' ? 'Layers of the same name in it are replaced; its others stay.' : '';
    if (!replaces || (await confirm('Replace the file?', `${fileName(target)} already exists. ${what}`, 'Replace')))
      onAnswer({ paths: [target], replaces });
  }

  const accept = (chosen?: Entry[]): void => void submit(chosen).catch((reason) => setError(messageOf(reason)));

  function onListKey(event: KeyboardEvent<HTMLElement>): void {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const index = entries.indexOf(picked[picked.length - 1]) + (by ?? 0);
    if (event.key === 'Enter') accept();
    else if (event.key === 'Backspace' && folder?.parent) visit(folder.parent);
    else if (by && entries[index]) {
      pick(entries[index], event.shiftKey);
      event.currentTarget.children[index]?.scrollIntoView({ block: 'nearest' });
    } else return;
    event.preventDefault();
  }

  return (
    <Dialog
      wide
      title={title}
      onClose={onAnswer}
      action={{
        label: purpose === 'save' ? 'Save' : 'Open',
        disabled: !name.trim() && picked.length === 0,
        run: accept,
      }}
      aside={
        filters.length > 1 && (
          <Select
            label="File type"
            value={filter.name}
            choices={filters.map(({ name: label }) => ({ value: label, label }))}
            onChange={(chosen) => setFilter(filters.find((other) => other.name === chosen) ?? filter)}
          />
        )
      }
    >
      <div className="row">
        <IconButton
          icon={ArrowUp}
          label="Parent folder"
          disabled={!folder?.parent}
          onClick={() => visit(folder?.parent)}
        />
        <span className="grow clipped selectable">{folder?.path}</span>
      </div>
      <div className="browser">
        <nav aria-label="Places">
          {folder?.places.map((place) => (
            <button key={place.name} type="button" className="entry clipped" onClick={() => visit(place.path)}>
              {place.name}
            </button>
          ))}
        </nav>
        <ul
          role="listbox"
          aria-label="Files"
          aria-multiselectable={purpose === 'open-many'}
          tabIndex={0}
          onKeyDown={onListKey}
        >
          {entries.slice(0, MOST_ENTRIES).map((entry) => (
            <li
              key={entry.path}
              role="option"
              className="entry"
              aria-selected={picked.includes(entry)}
              onClick={({ ctrlKey, metaKey, shiftKey }: MouseEvent) => pick(entry, ctrlKey || metaKey || shiftKey)}
              onDoubleClick={() => accept([entry])}
            >
              {entry.folder ? <FolderIcon /> : <File className="muted" />}
              <span className="grow clipped">{entry.name}</span>
              {!entry.folder && <span className="muted number">{formatBytes(entry.bytes)}</span>}
            </li>
          ))}
          {entries.length > MOST_ENTRIES && (
            <li className="entry muted">
              {formatCount(entries.length - MOST_ENTRIES)} more. Type the name of one below.
            </li>
          )}
        </ul>
      </div>
      <Field label="File name">
        <input
          type="text"
          data-autofocus
          spellCheck={false}
          placeholder="A name in this folder, or a whole path"
          value={picked.length > 1 ? picked.map((entry) => entry.name).join(', ') : name}
          onChange={({ target }) => {
            setName(target.value);
            setPicked([]);
          }}
        />
      </Field>
      {error && <Problem>{error}</Problem>}
    </Dialog>
  );
}
