import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Finding } from '../../service/api.js';
import { focusFinding, setFindingKind, showFaults } from '../actions/findings.js';
import { call } from '../client/calls.js';
import { CommandButton } from '../commands/MenuViews.js';
import {
  chosenKind,
  findingCounts,
  findingList,
  findingTitle,
  focusOf,
  showsFlaws,
  sumOf,
  type FindingList,
} from '../state/findings.js';
import { auditOf } from '../state/select.js';
import { SIDE_NAMES, SIDES, useApp, type Side, type State } from '../state/store.js';
import { counted, formatCount } from '../text/numbers.js';
import { Button, Problem, Segmented, Select } from '../ui/controls.js';
import { PagedTable, type Column } from './PagedTable.js';
import { usePages } from './usePages.js';

const COLUMNS: Column<Finding>[] = [
  { title: 'No.', width: '58px', numeric: true, cell: ({ index }) => formatCount(index + 1) },
  { title: 'Kind', width: '170px', cell: ({ kind }) => findingTitle(kind) },
  {
    title: 'Features',
    width: 'minmax(160px, 1fr)',
    cell: ({ features }) => features.map(({ label, layerName, fid }) => `${label ?? layerName} #${fid}`).join(', '),
  },
  { title: 'What happened', width: 'minmax(200px, 1.3fr)', cell: ({ message }) => message },
];

async function loadFindings(
  request: FindingList & { offset: number; limit: number },
): Promise<{ total: number; rows: Finding[] }> {
  const { total, findings } = await call('findings', request);
  return { total, rows: findings };
}

export function FindingControls(): ReactNode {
  const state = useApp();
  const counts = findingCounts(state) ?? {};
  const kinds = Object.entries(counts).map(([kind, count]) => ({
    value: kind,
    label: `${findingTitle(kind)} (${formatCount(count)})`,
  }));
  return (
    <>
      {!showsFlaws(state) && (
        <Segmented
          label="Faults of"
          value={`${state.faultSide}`}
          choices={SIDES.map((side) => ({ value: `${side}`, label: SIDE_NAMES[side] }))}
          onChange={(side) => showFaults(Number(side) as Side)}
        />
      )}
      <Select
        label="Kind"
        value={chosenKind(state)}
        choices={[{ value: '', label: 'All kinds' }, ...kinds]}
        onChange={setFindingKind}
      />
      <CommandButton id="previous" />
      <CommandButton id="next" />
    </>
  );
}

function FindingTable({ list, count }: { list: FindingList; count: number }): ReactNode {
  const pages = usePages(list, loadFindings);
  const cursor = useApp((state) => focusOf(state)?.row);
  const listed = pages.first?.total ?? count;
  if (pages.error) return <Problem>{pages.error}</Problem>;
  return (
    <>
      <PagedTable
        label={list.flaws ? 'Input flaws' : 'Faults'}
        columns={COLUMNS}
        pages={pages}
        cursor={cursor}
        isSelected={(_, row) => row === cursor}
        onPick={(finding, row) => focusFinding(list, row, finding)}
      />
      {listed < count && (
        <p className="table-note">
          {formatCount(listed)} of {formatCount(count)} are listed and marked.
        </p>
      )}
    </>
  );
}

function whyUnchecked({ mode, runs }: State): string {
  if (mode !== 'simplify') return 'Faults and flaws are listed on the Simplify tab.';
  return runs.some(({ state }) => state === 'running') ? 'Checking…' : 'Nothing has been checked.';
}

export function Findings(): ReactNode {
  const state = useApp();
  const list = findingList(state);
  if (!list) return <p className="empty">{whyUnchecked(state)}</p>;
  const counts = findingCounts(state) ?? {};
  const count = counts[chosenKind(state)] ?? sumOf(counts);
  const other = state.faultSide === 0 ? 1 : 0;
  const elsewhere = list.flaws ? 0 : sumOf(findingCounts(state, other));
  const notes = list.flaws
    ? count > 0
      ? ['These were in the input. They are carried through as they are, and are not faults.']
      : []
    : (auditOf(state.runs[state.faultSide].result)?.notes ?? []);
  return (
    <>
      {count > 0 ? (
        <FindingTable list={list} count={count} />
      ) : (
        <div className="empty">
          <p className="row">
            <CircleCheck />
            {list.flaws
              ? 'The input has no flaws.'
              : `The ${SIDE_NAMES[state.faultSide].toLowerCase()} map breaks no rule.`}
          </p>
          {elsewhere > 0 && (
            <Button onClick={() => showFaults(other)}>Show the other map’s {counted(elsewhere, 'fault')}</Button>
          )}
        </div>
      )}
      {notes.length > 0 && <p className="table-note">{notes.join(' ')}</p>}
    </>
  );
}
