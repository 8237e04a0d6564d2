import type { ReactNode } from 'react';
import { openPaths } from '../actions/open.js';
import { CommandButton } from '../commands/MenuViews.js';
import logo from '../../resources/icon.svg';
import { attempt } from '../state/messages.js';
import { useApp } from '../state/store.js';
import { fileName, folderOf } from '../text/names.js';
import { Work } from './StatusBar.js';

const MOST_RECENT = 6;

export function Welcome(): ReactNode {
  const session = useApp((state) => state.session);
  const opening = useApp(({ chores }) => Object.keys(chores).length > 0);
  const recent = session?.recent.slice(0, MOST_RECENT) ?? [];
  return (
    <main className="welcome">
      <div className="stack">
        <div className="row title">
          <img src={logo} alt="" width="48" height="48" />
          <div>
            <h1>Tautline</h1>
            <p className="muted">Fewer vertices, and the map stays true.</p>
          </div>
        </div>
        <div className="drop-target stack">
          {opening ? (
            <Work />
          ) : (
            <>
              <p>Drop a shapefile, a zip, a GeoPackage or any other layer of lines or polygons here.</p>
              <div className="row">
                <CommandButton id="addLayers" text="primary" />
                <CommandButton id="openProject" text="plain" />
              </div>
            </>
          )}
        </div>
        <div className="row sample">
          <p className="grow">
            New here? See what plain simplification does to a coast with islands, borders and towns.
            <span className="hint">{session?.sample.credit}</span>
          </p>
          <CommandButton id="openSample" text="plain" />
        </div>
        {recent.length > 0 && (
          <nav aria-label="Recent files">
            <h2>Recent</h2>
            {recent.map((path) => (
              <button key={path} className="entry" title={path} onClick={() => attempt(openPaths([path]))}>
                <span className="link">{fileName(path)}</span>
                <span className="grow clipped muted">{folderOf(path)}</span>
              </button>
            ))}
          </nav>
        )}
      </div>
    </main>
  );
}
