import { extname } from 'node:path';
import { type BrowserWindow, dialog, ipcMain, type IpcMainInvokeEvent } from 'electron';
import { CHANNELS } from './channels';

export function offerDialogs(window: BrowserWindow): void {
  const isOurs = (event: IpcMainInvokeEvent): boolean => event.senderFrame === window.webContents.mainFrame;

  // Windows and Linux cannot offer files and folders in one dialog.
  ipcMain.handle(CHANNELS.open, async (event, kind: unknown) => {
    if (!isOurs(event)) return [];
    const { filePaths } = await dialog.showOpenDialog(window, {
      properties: kind === 'folder' ? ['openDirectory'] : ['openFile', 'multiSelections'],
    });
    return filePaths;
  });

  ipcMain.handle(CHANNELS.save, async (event, defaultPath: unknown) => {
    if (!isOurs(event) || typeof defaultPath !== 'string') return undefined;
    const extension = extname(defaultPath).slice(1);
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath,
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  });
}
