import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { app, BrowserWindow, protocol, session } from 'electron';
import { createEngine } from '../engine/api/engine';
import { builtFile } from '../engine/build-info';
import { Session } from '../engine/session';
import { offerDialogs } from './dialogs';
import { installMenu } from './menu';

const SCHEME = 'app';

// Only allowed before the app is ready.
protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);

app.on('web-contents-created', (_event, contents) => {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => {
    event.preventDefault();
  });
});

app.on('window-all-closed', () => {
  app.quit();
});

async function openWindow(): Promise<void> {
  const work = new Session();
  protocol.handle(SCHEME, createEngine(work));
  session.defaultSession.setPermissionCheckHandler(() => false);
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });

  // From a checkout, the app's own folder is among the arguments.
  const paths = process.argv
    .slice(1)
    .filter((argument) => existsSync(argument) && resolve(argument) !== resolve(app.getAppPath()));
  if (paths.length > 0) work.open(paths);

  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    backgroundColor: '#0e1318',
    webPreferences: {
      preload: builtFile('preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
    },
  });
  offerDialogs(window);
  installMenu(window);
  await window.loadURL(`${SCHEME}://leadline/`);
}

// Not awaited at the top level: Electron is not ready until this module has finished loading.
app
  .whenReady()
  .then(openWindow)
  .catch((error: unknown) => {
    console.error(error);
    app.exit(1);
  });
