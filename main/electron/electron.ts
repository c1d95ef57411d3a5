import { join, resolve } from 'node:path';
import {
  app,
  BrowserWindow,
  dialog,
  ipcMain,
  Menu,
  type OpenDialogOptions,
  protocol,
  session,
  shell,
} from 'electron';
import { mayOpenOutside } from '../../player-core/playback/navigation/link-follower.ts';
import { APP_ROOT, dataFolder } from '../app-paths.ts';
import { createHost } from '../host/host.ts';
import type { FolderEntry, MenuModel } from '../host/host-types.ts';
import { menuTemplate } from './native-menu.ts';

const SCHEME = 'bellis';
const SAVING_MS = 3000;

/** Run from a checkout, the first plain argument is the app itself. */
const named = process.argv.filter((argument) => !argument.startsWith('-'))[process.defaultApp ? 2 : 1];
let startBook = named && resolve(named);
let window: BrowserWindow | undefined;

function open(book: string | undefined): void {
  if (!window) {
    startBook = book ?? startBook;
    return;
  }
  if (book) window.webContents.send('open', book);
  if (window.isMinimized()) window.restore();
  window.focus();
}

const FILE_DIALOGS: Readonly<Record<FolderEntry['kind'], OpenDialogOptions>> = {
  book: {
    // Only macOS has a dialog that takes both files and folders.
    properties: process.platform === 'darwin' ? ['openFile', 'openDirectory'] : ['openFile'],
    filters: [{ name: 'Talking books', extensions: ['opf', 'html', 'htm', 'zip', 'dinf'] }],
  },
  marks: { properties: ['openFile'], filters: [{ name: 'Bookmark files', extensions: ['bmk'] }] },
  folder: { properties: ['openDirectory'] },
};

/** Gives the page time to save the last mark, but does not let a stuck page keep the window open. */
function closeOnceSaved(closing: BrowserWindow): void {
  const close = (): void => void (closing.isDestroyed() || closing.destroy());
  closing.on('close', (event) => {
    event.preventDefault();
    closing.webContents.send('closing');
    setTimeout(close, SAVING_MS);
  });
  ipcMain.on('may-close', close);
}

function start(): void {
  protocol.handle(SCHEME, createHost(startBook));
  session.defaultSession.setPermissionRequestHandler((_contents, permission, decide, details) => {
    const kinds = 'mediaTypes' in details ? details.mediaTypes : undefined;
    decide(
      permission === 'clipboard-sanitized-write' || (permission === 'media' && kinds?.join() === 'audio'),
    );
  });
  const created = new BrowserWindow({
    width: 1200,
    height: 800,
    minWidth: 320,
    minHeight: 320,
    title: 'Bellis',
    icon: join(APP_ROOT, 'assets', 'icon.png'),
    webPreferences: {
      preload: join(APP_ROOT, 'dist', 'main', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      backgroundThrottling: false,
      spellcheck: false,
    },
  });
  window = created;
  created.webContents.on('will-navigate', (event) => event.preventDefault());
  created.webContents.setWindowOpenHandler(({ url }) => {
    if (mayOpenOutside(url)) void shell.openExternal(url);
    return { action: 'deny' };
  });
  closeOnceSaved(created);
  ipcMain.handle(
    'choose',
    async (_event, kind: FolderEntry['kind']) =>
      (await dialog.showOpenDialog(created, FILE_DIALOGS[kind])).filePaths[0],
  );
  ipcMain.on('menus', (_event, menus: MenuModel[]) => {
    const template = menuTemplate(menus, process.platform, (id) => created.webContents.send('command', id));
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  });
  void created.loadURL(`${SCHEME}://app/`);
}

// On Linux the system's voices are there only with this.
app.commandLine.appendSwitch('enable-speech-dispatcher');
app.setPath('userData', join(dataFolder(), 'electron'));
protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);

if (app.requestSingleInstanceLock({ book: startBook })) {
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { book?: string }).book));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('window-all-closed', () => app.quit());
  // A top-level await here would never end: `ready` comes only after this module has loaded.
  void app.whenReady().then(start);
} else {
  app.quit();
}
