import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge, MenuCommand } from '../engine/api/types';
import { CHANNELS } from './channels';

const bridge: DesktopBridge = {
  chooseToOpen: (kind) => ipcRenderer.invoke(CHANNELS.open, kind) as Promise<string[]>,
  chooseToSave: (suggestedPath) => ipcRenderer.invoke(CHANNELS.save, suggestedPath) as Promise<string | undefined>,
  pathOfDropped: (file) => webUtils.getPathForFile(file),
  onMenu(listener) {
    // The event is kept back, since it would hand the page the whole of ipcRenderer.
    ipcRenderer.on(CHANNELS.menu, (_event, command: MenuCommand) => {
      listener(command);
    });
  },
  onOpen(listener) {
    ipcRenderer.on(CHANNELS.paths, (_event, paths: string[]) => {
      listener(paths);
    });
  },
};

contextBridge.exposeInMainWorld('desktop', bridge);
