export const CHANNELS = {
  open: 'dialog:open',
  save: 'dialog:save',
  menu: 'menu:command',
  paths: 'system:open',
} as const;
