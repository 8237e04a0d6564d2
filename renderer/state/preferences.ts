import { call } from '../client/calls.js';
import { attempt } from './messages.js';
import { getState, setState, watch, type Preferences } from './store.js';

export const THEMES = { system: 'System theme', light: 'Light theme', dark: 'Dark theme' };

export function setPreference(change: Partial<Preferences>): void {
  const preferences = { ...getState().preferences, ...change };
  setState({ preferences });
  attempt(call('setPreferences', { preferences }));
}

export function readPreferences({ theme, viaGdal }: Record<string, unknown>): Preferences {
  return { theme: theme === 'light' || theme === 'dark' ? theme : 'system', viaGdal: viaGdal === true };
}

export function followTheme(): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  function apply(): void {
    const { theme } = getState().preferences;
    const dark = theme === 'system' ? systemIsDark.matches : theme === 'dark';
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    setState({ dark });
  }
  systemIsDark.addEventListener('change', apply);
  watch(({ preferences }) => preferences.theme, apply);
}
