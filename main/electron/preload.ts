import { contextBridge, ipcRenderer } from 'electron';
import type { NativeShell } from '../host/host-types.ts';

const shell: NativeShell = {
  setMenus: (menus) => ipcRenderer.send('menus', menus),
  onCommand: (listener) => void ipcRenderer.on('command', (_event, id: string) => listener(id)),
  onOpen: (listener) => void ipcRenderer.on('open', (_event, path: string) => listener(path)),
  chooseBook: () => ipcRenderer.invoke('choose-book'),
};

contextBridge.exposeInMainWorld('bellisShell', shell);
