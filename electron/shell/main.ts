import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { app, BrowserWindow, dialog, protocol, session } from 'electron';
import { createEngine } from '../engine/api/engine';
import { builtFile } from '../engine/build-info';
import { Session } from '../engine/session';
import { CHANNELS } from './channels';
import { offerDialogs } from './dialogs';
import { installMenu } from './menu';

const SCHEME = 'app';
const ORIGIN = `${SCHEME}://leadline`;

/** Files that are opened together are named one at a time. */
const GATHER_MS = 600;

const work = new Session();
let gathering: NodeJS.Timeout | undefined;
let shown: BrowserWindow | undefined;
/** What was asked for before there was a page to ask. */
const waiting = pathsIn(process.argv, process.cwd());

/** From a checkout, the app's own folder is among the arguments. */
function pathsIn(words: readonly string[], folder: string): string[] {
  return words
    .slice(1)
    .filter((word) => !word.startsWith('-'))
    .map((word) => resolve(folder, word))
    .filter((path) => existsSync(path) && path !== resolve(app.getAppPath()));
}

function show(paths: readonly string[]): void {
  waiting.push(...paths);
  if (!shown) return;
  if (shown.isMinimized()) shown.restore();
  shown.focus();
  clearTimeout(gathering);
  // The page opens them, since it may have edits to save first.
  gathering = setTimeout(() => {
    if (waiting.length > 0) shown?.webContents.send(CHANNELS.paths, waiting.splice(0));
  }, GATHER_MS);
}

function agrees(window: BrowserWindow, message: string, action: string): boolean {
  return dialog.showMessageBoxSync(window, { type: 'warning', message, buttons: ['Stay', action], cancelId: 0 }) === 1;
}

async function openWindow(): Promise<void> {
  const engine = createEngine(work);
  protocol.handle(SCHEME, (request) => {
    const { initiatorOrigin = ORIGIN } = request as Request & { initiatorOrigin?: string };
    const isOurs = request.url.startsWith(`${ORIGIN}/`) && initiatorOrigin === ORIGIN;
    return isOurs ? engine(request) : new Response(null, { status: 403 });
  });
  session.defaultSession.setPermissionCheckHandler(() => false);
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });

  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    backgroundColor: '#0e1318',
    icon: builtFile('icon.png'),
    webPreferences: {
      preload: builtFile('preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // It would fetch its dictionaries from the network.
      spellcheck: false,
    },
  });
  offerDialogs(window);
  installMenu(window);
  // A browser asks this by itself when the page has edits that are not yet saved.
  window.webContents.on('will-prevent-unload', (event) => {
    if (agrees(window, 'The latest changes have not been saved yet.', 'Close without them')) event.preventDefault();
  });
  window.on('close', (event) => {
    if (work.jobs.isRunning && !agrees(window, 'Leadline is still working.', 'Stop and close')) event.preventDefault();
  });
  window.on('closed', () => (shown = undefined));
  // The project is the engine's, so a page that has crashed loses nothing by being loaded again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed') window.webContents.reload();
  });
  await window.loadURL(`${ORIGIN}/`);
  shown = window;
  show([]);
}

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

app.once('will-quit', (event) => {
  event.preventDefault();
  void work.shutDown().finally(() => {
    app.exit();
  });
});

// The arguments that this event is given may have been reordered, so the second instance sends its own.
app.on('second-instance', (_event, _words, _folder, paths) => {
  show(Array.isArray(paths) ? paths.filter((path) => typeof path === 'string') : []);
});

// macOS names a file in this way, perhaps before the app is ready.
app.on('open-file', (event, path) => {
  event.preventDefault();
  show([path]);
});

if (app.requestSingleInstanceLock(waiting)) {
  // Not awaited at the top level: Electron is not ready until this module has finished loading.
  app
    .whenReady()
    .then(openWindow)
    .catch((error: unknown) => {
      console.error(error);
      dialog.showErrorBox('Leadline could not start', String(error));
      app.exit(1);
    });
} else app.quit();
