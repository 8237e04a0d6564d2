/** What the desktop shell offers the page. */

export interface MenuItem {
  /** Absent for a separator. */
  label?: string;
  id?: string;
  /** Such as `CmdOrCtrl+Shift+V`. It is shown only: the page handles its own keys. */
  accelerator?: string;
  checked?: boolean;
  enabled?: boolean;
  items?: MenuItem[];
}

export interface FileDialog {
  title: string;
  filters: { name: string; extensions: string[] }[];
  /** A path, or a name in the folder last used. */
  defaultPath?: string;
}

/** `window.tautline`, under Electron only. Each `on` function returns what detaches its listener. */
export interface Bridge {
  platform: string;
  /** Empty if cancelled. */
  chooseFiles(dialog: FileDialog & { multiple?: boolean }): Promise<string[]>;
  /** Null if cancelled. The user has agreed to replace what is there. */
  chooseTarget(dialog: FileDialog): Promise<string | null>;
  /** Of a dropped File; empty if it is not on disk. */
  pathOf(file: object): string;
  /** The shell adds Cut, Copy and Paste to the menu with the id `edit`, and Quit and Window where they belong. */
  setMenu(menus: MenuItem[]): void;
  /** Closing the window then asks first. The title is the document's. */
  setUnsaved(unsaved: boolean): void;
  onMenu(listener: (id: string) => void): () => void;
  /** Files that the system asks the running app to open. */
  onOpenFiles(listener: (paths: string[]) => void): () => void;
}
