import '@fontsource-variable/inter';
import 'ol/ol.css';
import 'uplot/dist/uPlot.min.css';
import './styles/theme.css';
import './styles/controls.css';
import './styles/shell.css';
import './styles/popups.css';
import './styles/sidebar.css';
import './styles/maps.css';
import './styles/dock.css';

import { createRoot } from 'react-dom/client';
import { openPaths } from './actions/open.js';
import { bridge, call } from './client/calls.js';
import { listen } from './client/jobs.js';
import { listenToKeys } from './commands/keys.js';
import { fillSystemMenus } from './commands/menus.js';
import { followMarkers } from './map/markers.js';
import { followFrame } from './map/view.js';
import { App } from './shell/App.js';
import { attempt, messageOf } from './state/messages.js';
import { followTheme, readPreferences } from './state/preferences.js';
import { followSettings } from './state/runs.js';
import { isUnsaved } from './state/select.js';
import { keepSourcesOpen, updateLiveLayer } from './state/sources.js';
import { getState, setState, watch } from './state/store.js';
import { stemOf } from './text/names.js';
import { Problem } from './ui/controls.js';

function guardUnsavedWork(): void {
  watch(
    (state) => {
      const { saved, project } = state;
      const name = saved.path ? stemOf(saved.path) : project.layers.find(({ role }) => role === 'simplify')?.name;
      return { name, unsaved: isUnsaved(state) };
    },
    ({ name, unsaved }) => {
      document.title = name ? `${unsaved ? '*' : ''}${name} – Tautline` : 'Tautline';
      bridge?.setUnsaved(unsaved);
    },
  );
  if (!bridge) addEventListener('beforeunload', (event) => isUnsaved(getState()) && event.preventDefault());
}

async function start(): Promise<void> {
  const [about, session] = await Promise.all([call('about'), call('session')]);
  setState({ about, session, preferences: readPreferences(session.preferences) });
  listen({ layer: updateLiveLayer, connection: (connected) => setState({ connected }) });
  keepSourcesOpen();
  followSettings();
  followFrame();
  followMarkers();
  guardUnsavedWork();
  listenToKeys();
  if (bridge) fillSystemMenus(bridge);
  bridge?.onOpenFiles((paths) => attempt(openPaths(paths, true)));
  attempt(openPaths(session.files, true));
}

followTheme();
const root = createRoot(document.getElementById('root') as HTMLElement);
start().then(
  () => root.render(<App />),
  (error) => root.render(<Problem>{messageOf(error)}</Problem>),
);
