import { useEffect, useState, type ReactNode } from 'react';
import { openPaths } from '../actions/open.js';
import { pathsOf } from '../client/calls.js';
import { attempt } from '../state/messages.js';

/** The files among dropped entries, and those directly inside dropped folders. */
async function filesOf(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    for (const inner of batch) if (inner.isFile && !inner.name.startsWith('.')) files.push(...(await filesOf(inner)));
  }
}

/** Takes files dropped anywhere on the window. */
export function DropZone(): ReactNode {
  const [state, setState] = useState<'Drop to open' | 'Reading…'>();
  useEffect(() => {
    const listening = new AbortController();
    const onFiles = (
      type: 'dragover' | 'dragleave' | 'drop',
      react: (data: DataTransfer, event: DragEvent) => void,
    ): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          react(event.dataTransfer, event);
        },
        listening,
      );
    onFiles('dragover', () => setState('Drop to open'));
    onFiles('dragleave', (_, { relatedTarget }) => relatedTarget ?? setState(undefined));
    onFiles('drop', ({ items }) => {
      setState('Reading…');
      const dropped = [...items].map((item) => {
        const entry = item.webkitGetAsEntry();
        return entry?.isDirectory ? filesOf(entry) : (item.getAsFile() ?? []);
      });
      const paths = Promise.all(dropped).then((files) => pathsOf(files.flat()));
      attempt(paths.finally(() => setState(undefined)).then((found) => openPaths(found)));
    });
    return () => listening.abort();
  }, []);
  return state && <div className="drop-zone">{state}</div>;
}
