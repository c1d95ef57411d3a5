import { join } from 'node:path';
import {
  app,
  BrowserWindow,
  clipboard,
  dialog,
  ipcMain,
  Menu,
  type OpenDialogOptions,
  shell,
} from 'electron';
import { mayOpenOutside } from '../../player-core/playback/navigation/link-follower.ts';
import { APP_ROOT } from '../app-paths.ts';
import { type FolderEntry, type MenuModel, PASSING_WINDOW } from '../host-types.ts';
import { DialogFolders } from './dialog-folders.ts';
import { menuTemplate } from './native-menu.ts';

export const SCHEME = 'bellis';
const SAVING_MS = 3000;

const FILE_DIALOGS: Readonly<Record<FolderEntry['kind'], OpenDialogOptions>> = {
  book: {
    // Only macOS has a dialog that takes both files and folders.
    properties: process.platform === 'darwin' ? ['openFile', 'openDirectory'] : ['openFile'],
    filters: [
      {
        name: 'Talking books',
        extensions:
          'opf html htm zip dinf epub cxf lpf audiobook m4b m4a mp4 mp3 wav aiff opus ogg flac aac m3u m3u8 cue xml txt docx pdf png jpg jpeg tif tiff'.split(
            ' ',
          ),
      },
      { name: 'All files', extensions: ['*'] },
    ],
  },
  marks: { properties: ['openFile'], filters: [{ name: 'Bookmark files', extensions: ['bmk'] }] },
  language: { properties: ['openFile'], filters: [{ name: 'Tesseract', extensions: ['traineddata', 'gz'] }] },
  voice: { properties: ['openFile'], filters: [{ name: 'Piper voices', extensions: ['onnx'] }] },
  folder: { properties: ['openDirectory'] },
};

/** Gives the page time to save the last mark or to ask the reader, but does not let a stuck page keep the window open. */
function closeOnceSaved(closing: BrowserWindow): void {
  const close = (): void => void (closing.isDestroyed() || closing.destroy());
  let timer: NodeJS.Timeout | undefined;
  closing.on('close', (event) => {
    event.preventDefault();
    closing.webContents.send('closing');
    clearTimeout(timer);
    timer = setTimeout(close, SAVING_MS);
  });
  // Windows closes no window when the user logs off.
  closing.on('query-session-end', () => closing.webContents.send('closing'));
  ipcMain.on('may-close', close);
  ipcMain.on('stay-open', () => clearTimeout(timer));
}

async function choose(parent: BrowserWindow, kind: FolderEntry['kind']): Promise<string | undefined> {
  const folders = new DialogFolders(app.getPath('userData'));
  const options = { ...FILE_DIALOGS[kind], defaultPath: await folders.startFor(kind) };
  const [chosen] = (await dialog.showOpenDialog(parent, options)).filePaths;
  if (chosen) await folders.remember(kind, chosen);
  return chosen;
}

export function createWindow(isSeen: boolean): BrowserWindow {
  // The default menu has keys of its own, such as reload.
  Menu.setApplicationMenu(null);
  const created = new BrowserWindow({
    show: isSeen,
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
      spellcheck: false,
    },
  });
  created.webContents.on('will-navigate', (event) => event.preventDefault());
  created.webContents.setWindowOpenHandler(({ url, frameName }) => {
    if (frameName === PASSING_WINDOW && url === 'about:blank')
      return { action: 'allow', overrideBrowserWindowOptions: { frame: false, skipTaskbar: true } };
    if (mayOpenOutside(url)) void shell.openExternal(url);
    return { action: 'deny' };
  });
  closeOnceSaved(created);
  ipcMain.handle('choose', (_event, kind: FolderEntry['kind']) => choose(created, kind));
  ipcMain.handle('copy', (_event, text: string) => clipboard.writeText(text));
  ipcMain.on('menus', (_event, menus: MenuModel[]) => {
    const template = menuTemplate(menus, (id) => created.webContents.send('command', id));
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  });
  void created.loadURL(`${SCHEME}://app/`);
  return created;
}
