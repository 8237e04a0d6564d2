import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { useEffect, useId, useRef, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { Pages } from './usePages.js';

const ROW_HEIGHT = 24;
/** A browser cannot scroll an element much taller than this many rows. */
export const MOST_ROWS = 1_200_000;

export interface Column<Row> {
  title: string;
  /** A track of a CSS grid. */
  width: string;
  numeric?: boolean;
  sorted?: 'ascending' | 'descending';
  onSort?(): void;
  cell(row: Row): ReactNode;
}

interface Props<Row> {
  label: string;
  columns: Column<Row>[];
  pages: Pages<{ total: number; rows: Row[] }>;
  /** The row that the keys move from, which is kept in view. */
  cursor?: number;
  isSelected(row: Row, index: number): boolean;
  onPick(row: Row, index: number, extend: boolean): void;
  /** A double click, or Enter. */
  onOpen?(): void;
}

/** A table that holds only the rows in view. */
export function PagedTable<Row>({ label, columns, pages, cursor, isSelected, onPick, onOpen }: Props<Row>): ReactNode {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const count = Math.min(pages.first?.total ?? 0, MOST_ROWS);
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
    overscan: 8,
  });
  const items = virtualizer.getVirtualItems();
  const [first, last] = [items.at(0)?.index ?? 0, items.at(-1)?.index ?? 0];
  const { need } = pages;
  useEffect(() => need(first, last), [need, first, last]);
  useEffect(() => {
    if (cursor !== undefined && cursor < count) virtualizer.scrollToIndex(cursor);
  }, [virtualizer, cursor, count]);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    if (event.target !== event.currentTarget) return;
    if (event.key === 'Enter') return onOpen?.();
    const page = Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT) - 1;
    const by = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -count, End: count }[event.key];
    if (!by || count === 0) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(count - 1, (cursor ?? -1) + by));
    void pages.fetchRow(index).then((row) => row && onPick(row, index, event.shiftKey));
  }

  const grid = { gridTemplateColumns: columns.map(({ width }) => width).join(' ') };
  return (
    <div
      ref={scroller}
      className="table"
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={count + 1}
      aria-activedescendant={cursor === undefined ? undefined : `${id}-${cursor}`}
      onKeyDown={onKeyDown}
    >
      <div role="rowgroup" style={{ height: virtualizer.getTotalSize() }}>
        <div role="row" className="table-head" style={grid}>
          {columns.map(({ title, numeric, sorted, onSort }, column) => (
            <div key={column} role="columnheader" aria-sort={sorted} data-numeric={numeric} title={title}>
              {onSort ? (
                <button onClick={onSort}>
                  {sorted && (sorted === 'ascending' ? <ArrowUp /> : <ArrowDown />)}
                  {title}
                </button>
              ) : (
                title
              )}
            </div>
          ))}
        </div>
        {items.map(({ index, start }) => {
          const row = pages.rowAt(index);
          const pick = ({ ctrlKey, metaKey, shiftKey }: MouseEvent): void =>
            row && onPick(row, index, ctrlKey || metaKey || shiftKey);
          return (
            <div
              key={index}
              id={`${id}-${index}`}
              role="row"
              className="table-row"
              aria-rowindex={index + 2}
              aria-selected={row ? isSelected(row, index) : false}
              style={{ ...grid, top: start }}
              onClick={pick}
              onDoubleClick={onOpen}
            >
              {row &&
                columns.map(({ cell, numeric }, column) => (
                  <div key={column} role="gridcell" data-numeric={numeric} onPointerEnter={titleIfClipped}>
                    {cell(row)}
                  </div>
                ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}

function titleIfClipped({ currentTarget: cell }: MouseEvent<HTMLElement>): void {
  cell.title = cell.scrollWidth > cell.clientWidth ? cell.textContent : '';
}
