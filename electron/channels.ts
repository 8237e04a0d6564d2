export const CHANNEL = {
  chooseFiles: 'choose-files',
  chooseTarget: 'choose-target',
  setMenu: 'set-menu',
  setUnsaved: 'set-unsaved',
  menu: 'menu',
  openFiles: 'open-files',
} as const;
