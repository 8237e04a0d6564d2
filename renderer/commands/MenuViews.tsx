import * as ContextMenu from '@radix-ui/react-context-menu';
import * as Menubar from '@radix-ui/react-menubar';
import { Check, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MenuItem } from '../../service/api.js';
import { useApp, type State } from '../state/store.js';
import { Button, IconButton } from '../ui/controls.js';
import { COMMANDS, isEnabled, runCommand, type CommandId } from './commands.js';
import { keyText } from './keys.js';
import { itemsOf, LAYER_MENU, MENU_NAMES, menuItems, runMenuItem } from './menus.js';

type Kit = typeof Menubar | typeof ContextMenu;

function Entry({ kit: Kit, item }: { kit: Kit; item: MenuItem }): ReactNode {
  const { id = '', label, accelerator, enabled = true, checked, items } = item;
  if (!label) return <Kit.Separator />;
  const content = (
    <>
      <Check style={{ visibility: checked ? 'visible' : 'hidden' }} />
      <span className="grow clipped">{label}</span>
      {accelerator && <kbd aria-hidden>{keyText(accelerator)}</kbd>}
    </>
  );
  if (items)
    return (
      <Kit.Sub>
        <Kit.SubTrigger className="menu-item" disabled={!enabled}>
          {content}
          <ChevronRight />
        </Kit.SubTrigger>
        <Kit.Portal>
          <Kit.SubContent className="menu">
            <Entries kit={Kit} itemsIn={() => items} />
          </Kit.SubContent>
        </Kit.Portal>
      </Kit.Sub>
    );
  // The menu must have closed and given back the focus before a dialog takes it.
  const props = { className: 'menu-item', disabled: !enabled, onSelect: () => setTimeout(runMenuItem, 0, id) };
  return checked === undefined ? (
    <Kit.Item {...props}>{content}</Kit.Item>
  ) : (
    <Kit.CheckboxItem {...props} checked={checked}>
      {content}
    </Kit.CheckboxItem>
  );
}

function Entries({ kit, itemsIn }: { kit: Kit; itemsIn(state: State): MenuItem[] }): ReactNode {
  return itemsIn(useApp()).map((item, index) => <Entry key={index} kit={kit} item={item} />);
}

export function MenuBar(): ReactNode {
  return (
    <Menubar.Root className="menu-bar">
      {MENU_NAMES.map((name) => (
        <Menubar.Menu key={name}>
          <Menubar.Trigger>{name}</Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content className="menu" align="start" sideOffset={3} loop>
              <Entries kit={Menubar} itemsIn={(state) => menuItems(state, name)} />
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}

export function WithLayerMenu({ children }: { children: ReactNode }): ReactNode {
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>{children}</ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu" loop>
          <Entries kit={ContextMenu} itemsIn={(state) => itemsOf(state, LAYER_MENU)} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}

/** A command as a button: its icon alone, or with `text` its label too. */
export function CommandButton({ id, text }: { id: CommandId; text?: 'plain' | 'primary' }): ReactNode {
  const command = COMMANDS[id];
  const { icon: Icon, label, keys } = command;
  const props = {
    'aria-pressed': useApp((state) => command.checked?.(state)),
    disabled: !useApp((state) => isEnabled(command, state)),
    title: keys ? `${label} (${keyText(keys[0])})` : label,
    onClick: () => runCommand(command),
  };
  if (Icon && !text) return <IconButton icon={Icon} label={label} {...props} />;
  return (
    <Button primary={text === 'primary'} {...props}>
      {Icon && <Icon />}
      {label}
    </Button>
  );
}
