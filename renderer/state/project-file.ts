/** Between the page's project and the stored one, whose `view` the service keeps without reading. */
import type * as Api from '../../service/api.js';
import type { Place } from '../map/view.js';
import { LAYOUTS, MODES, type Project, type State } from './store.js';

export const newKey = (): string => crypto.randomUUID();

/** Another tool's result is stored as a backdrop, and `view.checked` lists such layers by position. */
export function toFile({ project, layout, mode }: State, place?: Place): Api.Project {
  const { layers, goal, rules, sides, levels, rank, checkTolerance } = project;
  const checked = layers.flatMap(({ role }, index) => (role === 'checked' ? [index] : []));
  return {
    layers: layers.map(({ source, name, role, visible, colour, opacity, minDistance, pins, spared }) => ({
      ...{ source, name, visible, colour, opacity, minDistance, pins, spared },
      role: role === 'checked' ? 'backdrop' : role,
    })),
    ...{ goal, rules, sides, levels, rank },
    view: { ...place, layout, mode, checked, checkTolerance },
  };
}

function placeIn({ center, resolution }: Record<string, unknown>): Place | undefined {
  const hasCenter = Array.isArray(center) && center.length === 2 && center.every(Number.isFinite);
  return hasCenter && typeof resolution === 'number' && resolution > 0
    ? { center: center as Api.Point, resolution }
    : undefined;
}

export function fromFile({ view = {}, layers, ...settings }: Api.Project): {
  project: Project;
  place?: Place;
  view: Pick<State, 'layout' | 'mode'>;
} {
  const checked: unknown[] = Array.isArray(view.checked) ? view.checked : [];
  return {
    project: {
      ...settings,
      layers: layers.map((layer, index) => ({
        ...layer,
        key: newKey(),
        role: checked.includes(index) ? 'checked' : layer.role,
      })),
      checkTolerance: typeof view.checkTolerance === 'string' ? view.checkTolerance : undefined,
    },
    place: placeIn(view),
    view: {
      layout: LAYOUTS.find((layout) => layout === view.layout) ?? 'split',
      mode: MODES.find((mode) => mode === view.mode) ?? 'simplify',
    },
  };
}
