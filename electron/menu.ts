import { Menu, type MenuItemConstructorOptions as NativeItem } from 'electron';
import type { MenuItem } from '../service/api.js';

const SEPARATOR: NativeItem = { type: 'separator' };
const CLIPBOARD: NativeItem[] = [
  SEPARATOR,
  { role: 'cut' },
  { role: 'copy' },
  { role: 'paste' },
  { role: 'selectAll' },
];

/** Shows the page's menus, with what the platform expects beside them. */
export function showMenu(menus: MenuItem[], choose?: (id: string) => void): void {
  const mac = process.platform === 'darwin';

  function native({ id, label, accelerator, checked, enabled = true, items }: MenuItem): NativeItem {
    if (label === undefined) return SEPARATOR;
    // A lone ampersand, as in a file's name, would mark an access key.
    const common = { id, label: label.replaceAll('&', '&&'), enabled };
    if (items) return { ...common, submenu: [...items.map(native), ...(id === 'edit' ? CLIPBOARD : [])] };
    const tick: NativeItem = checked === undefined ? {} : { type: 'checkbox', checked };
    return { ...common, ...tick, accelerator, registerAccelerator: false, click: () => id && choose?.(id) };
  }

  const template = menus.map(native);
  const first = template[0]?.submenu;
  if (Array.isArray(first)) first.push(SEPARATOR, { role: mac ? 'close' : 'quit' });
  if (mac) {
    template.splice(menus.at(-1)?.id === 'help' ? -1 : template.length, 0, { role: 'windowMenu' });
    template.unshift({ role: 'appMenu' });
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
