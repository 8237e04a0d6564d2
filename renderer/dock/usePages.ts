import { useCallback, useEffect, useMemo, useReducer } from 'react';
import { messageOf } from '../state/messages.js';

const PAGE_ROWS = 200;
const MOST_PAGES = 50;
/** A drag of the scroll bar fetches only where it rests. */
const REST_MS = 30;

interface Page {
  total: number;
  rows: unknown[];
}

export interface Pages<P extends Page> {
  /** Absent until it has come. */
  first?: P;
  error?: string;
  rowAt(index: number): P['rows'][number] | undefined;
  fetchRow(index: number): Promise<P['rows'][number] | undefined>;
  /** Fetches what is missing of these rows, unless the function that it gives is called first. */
  need(first: number, last: number): () => void;
}

type Load<Query, P> = (request: Query & { offset: number; limit: number }) => Promise<P>;

/** The rows of a query, fetched a page at a time. `load` must not change between renders. */
export function usePages<Query, P extends Page>(query: Query, load: Load<Query, P>): Pages<P> {
  const key = JSON.stringify(query);
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const book = useMemo(
    () => ({
      query: JSON.parse(key) as Query,
      asked: new Map<number, Promise<void>>(),
      pages: new Map<number, P>(),
      error: '',
    }),
    [key],
  );

  const fetchPage = useCallback(
    (page: number): Promise<void> => {
      const { asked, pages } = book;
      const pending =
        asked.get(page) ??
        load({ ...book.query, offset: page * PAGE_ROWS, limit: PAGE_ROWS })
          .then(
            (rows) => void pages.set(page, rows),
            (error) => void (book.error = messageOf(error)),
          )
          .then(redraw);
      asked.set(page, pending);
      // The first page stays, for the total.
      const oldest = [...pages.keys()].find((number) => number !== 0 && number !== page);
      if (pages.size > MOST_PAGES && oldest) [asked, pages].forEach((table) => table.delete(oldest));
      return pending;
    },
    [book, load],
  );
  useEffect(() => void fetchPage(0), [fetchPage]);

  const need = useCallback(
    (first: number, last: number) => {
      const timer = setTimeout(() => {
        for (let page = Math.floor(first / PAGE_ROWS); page <= last / PAGE_ROWS; page++) void fetchPage(page);
      }, REST_MS);
      return () => clearTimeout(timer);
    },
    [fetchPage],
  );

  const rowAt = (index: number): P['rows'][number] | undefined =>
    book.pages.get(Math.floor(index / PAGE_ROWS))?.rows[index % PAGE_ROWS];
  const fetchRow: Pages<P>['fetchRow'] = (index) => fetchPage(Math.floor(index / PAGE_ROWS)).then(() => rowAt(index));
  return { first: book.pages.get(0), error: book.error || undefined, rowAt, fetchRow, need };
}
