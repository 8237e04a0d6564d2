import { useEffect, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Answer, Field, Question, Row, RowOrder } from '../../service/api.js';
import { selectFeatures, zoomToSelection } from '../actions/tools.js';
import { call } from '../client/calls.js';
import { CommandButton } from '../commands/MenuViews.js';
import { CellText } from '../map/Identify.js';
import { attempt } from '../state/messages.js';
import { currentLayer, openOf } from '../state/select.js';
import { setState, useApp } from '../state/store.js';
import { counted, formatCount } from '../text/numbers.js';
import { Problem, Select } from '../ui/controls.js';
import { MOST_ROWS, PagedTable, type Column } from './PagedTable.js';
import { usePages } from './usePages.js';

const TYPING_MS = 200;
const CHARACTER_PIXELS = 7.2;
const NUMERIC: Field['type'][] = ['integer', 'integer64', 'real'];

/** The search belongs to one layer, and does not follow to the next. */
const useSearch = create<{ layer?: string; text: string }>(() => ({ text: '' }));

function useSearchText(): string {
  const current = useApp((state) => state.current);
  return useSearch(({ layer, text }) => (layer === current ? text : ''));
}

const loadRows = (request: Question<'rows'>): Promise<Answer<'rows'>> => call('rows', request);

export function AttributeControls(): ReactNode {
  const layers = useApp(({ project }) => project.layers);
  const current = useApp((state) => state.current);
  return (
    <>
      <Select
        label="Layer of the table"
        value={current ?? ''}
        choices={layers.map(({ key, name }) => ({ value: key, label: name }))}
        onChange={(key) => setState({ current: key })}
      />
      <input
        type="search"
        aria-label="Search the table"
        placeholder="Search"
        value={useSearchText()}
        onChange={({ target }) => useSearch.setState({ layer: current, text: target.value })}
      />
      <CommandButton id="zoomSelection" />
      <CommandButton id="spareSelection" />
    </>
  );
}

function widthFor(texts: unknown[]): string {
  const longest = Math.max(...texts.map((text) => String(text).length));
  return `${Math.min(340, Math.max(64, longest * CHARACTER_PIXELS + 34))}px`;
}

function AttributeTable({ layer, revision }: { layer: string; revision: number }): ReactNode {
  const typed = useSearchText();
  const [search, setSearch] = useState(typed);
  const [sort, setSort] = useState<RowOrder['sort']>();
  const [cursor, setCursor] = useState<number>();
  const selected = useApp(({ selection }) => (selection?.layer === layer ? selection.features : undefined));
  const pages = usePages({ layer, sort, search: search || undefined, revision }, loadRows);
  // The last first page keeps the columns steady while a new order loads.
  const [sample, setSample] = useState(pages.first);
  if (pages.first && !sample) setSample(pages.first);

  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed.trim()), TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  const feature = selected?.at(-1);
  useEffect(() => {
    if (feature === undefined) return undefined;
    let wanted = true;
    attempt(
      call('rowOf', { layer, sort, search: search || undefined, feature }).then(
        (row) => wanted && setCursor(row ?? undefined),
      ),
    );
    return () => void (wanted = false);
  }, [layer, sort, search, feature]);

  if (pages.error) return <Problem>{pages.error}</Problem>;
  const { fields = [], rows = [], total: all = 0 } = sample ?? {};
  const columns: Column<Row>[] = [
    {
      title: 'id',
      width: widthFor([all]),
      numeric: true,
      onSort: () => setSort(undefined),
      cell: ({ fid }) => <span className="muted">{fid}</span>,
    },
    ...fields.map(({ name, type }, field): Column<Row> => ({
      title: name,
      width: widthFor([`${name} `, ...rows.map(({ cells }) => cells[field])]),
      numeric: NUMERIC.includes(type),
      sorted: sort?.field !== field ? undefined : sort.descending ? 'descending' : 'ascending',
      onSort: () => setSort({ field, descending: sort?.field === field && !sort.descending }),
      cell: ({ cells }) => <CellText cell={cells[field]} />,
    })),
  ];
  const total = pages.first?.total;

  return (
    <>
      <PagedTable
        label="Attributes"
        columns={columns}
        pages={pages}
        cursor={cursor}
        isSelected={(row) => selected?.includes(row.feature) ?? false}
        onPick={(row, index, extend) => {
          setCursor(index);
          selectFeatures(layer, [row.feature], extend);
        }}
        onOpen={() => attempt(zoomToSelection())}
      />
      <p className="table-note">
        {total === undefined ? 'Reading…' : counted(total, search ? 'matching row' : 'row')}
        {selected && `, ${formatCount(selected.length)} selected`}
        {(total ?? 0) > MOST_ROWS &&
          `. The first ${formatCount(MOST_ROWS)} are listed: search or sort to reach the others.`}
      </p>
    </>
  );
}

export function Attributes(): ReactNode {
  const open = useApp((state) => openOf(state, currentLayer(state)));
  if (!open) return <p className="empty">Choose an open layer to see its attributes.</p>;
  return <AttributeTable key={open.id} layer={open.id} revision={open.revision} />;
}
