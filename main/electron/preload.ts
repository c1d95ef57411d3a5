import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { NativeShell } from '../host-types.ts';

const shell: NativeShell = {
  setMenus: (menus) => ipcRenderer.send('menus', menus),
  onCommand: (listener) => void ipcRenderer.on('command', (_event, id: string) => listener(id)),
  onOpen: (listener) => void ipcRenderer.on('open', (_event, path: string) => listener(path)),
  choose: (kind) => ipcRenderer.invoke('choose', kind),
  pathOf: (dropped) => webUtils.getPathForFile(dropped),
  copy: (text) => ipcRenderer.invoke('copy', text),
  onClosing: (listener) =>
    void ipcRenderer.on('closing', async () =>
      ipcRenderer.send((await listener()) ? 'may-close' : 'stay-open'),
    ),
  close: () => ipcRenderer.send('may-close'),
};

contextBridge.exposeInMainWorld('bellisShell', shell);
