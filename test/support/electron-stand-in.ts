import { join } from 'node:path';
import { ROOT } from './folders.ts';

const ELECTRON_MODULE = `
  export const app = { whenReady: async () => {}, exit: (status) => process.exit(status) };
  export const session = { defaultSession: { resolveProxy: async () => process.env.STAND_IN_PROXIES } };
  export const { BrowserWindow, Menu, clipboard, dialog, ipcMain, protocol, shell, systemPreferences, utilityProcess } = {};`;
const HOOKS = `export const resolve = (name, context, next) =>
  name === 'electron' ? { url: ${JSON.stringify(asUrl(ELECTRON_MODULE))}, shortCircuit: true } : next(name, context);`;

function asUrl(script: string) {
  return `data:text/javascript,${encodeURIComponent(script)}`;
}

/**
 * A script for Node that runs the commands of the built Electron shell. It is not Electron. It has a few of its calls,
 * and on Windows its console and its ended standard input. Save it under the name of the command, such as `library`,
 * and Node takes the same arguments as the app. STAND_IN_PROXIES is what it answers when asked for a proxy.
 */
export function electronStandIn(pathOf = (path: string) => path) {
  return `
    process.argv = process.report.getReport().header.commandLine;
    require('node:fs').writeFileSync('argv.json', JSON.stringify(process.argv.slice(1)));
    if (process.platform === 'win32') {
      const koffi = require(${JSON.stringify(pathOf(join(ROOT, 'node_modules', 'koffi')))});
      koffi.load('kernel32.dll').func('int __stdcall AttachConsole(int)')(-1);
      const ended = new (require('node:stream').Readable)();
      ended.push(null);
      Object.defineProperty(process, 'stdin', { configurable: false, get: () => ended });
    }
    require('node:module').register(${JSON.stringify(asUrl(HOOKS))});
    import(require('node:url').pathToFileURL(${JSON.stringify(pathOf(join(ROOT, 'dist', 'main', 'electron.js')))}));`;
}
