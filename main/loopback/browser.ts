import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import which from 'which';
import { dataFolder } from '../app-paths.ts';

const ON_PATH = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const ON_MACOS = ['Chromium', 'Google Chrome', 'Microsoft Edge'];
const ON_WINDOWS = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];
/** A program that is still running after this long has started well. */
const SETTLING_MS = 2000;

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Chromium cannot start as root with its sandbox on. */
export function sandboxFlags(): string[] {
  return process.getuid?.() === 0 ? ['--no-sandbox'] : [];
}

/** Opens the page as an app window, or else in the default browser. Gives false if neither works. */
export async function openInBrowser(url: string): Promise<boolean> {
  const browser = findAppBrowser();
  const flags = [
    `--app=${url}`,
    `--user-data-dir=${join(dataFolder(), 'browser')}`,
    '--window-size=1200,800',
    '--no-first-run',
    '--no-default-browser-check',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-features=Translate',
    '--enable-speech-dispatcher',
    '--autoplay-policy=no-user-gesture-required',
    ...sandboxFlags(),
  ];
  if (browser && (await starts(browser, flags))) return true;
  if (!hasDisplay()) return false;
  if (process.platform === 'win32') return starts('rundll32', ['url.dll,FileProtocolHandler', url]);
  return starts(process.platform === 'darwin' ? 'open' : 'xdg-open', [url]);
}

function findAppBrowser(): string | undefined {
  const { BELLIS_BROWSER, PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': programFiles32 } = process.env;
  const installed = [
    ...ON_MACOS.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...[PROGRAMFILES, programFiles32, LOCALAPPDATA].flatMap((root) =>
      root ? ON_WINDOWS.map((program) => join(root, program)) : [],
    ),
  ];
  const onPath = ON_PATH.map((name) => which.sync(name, { nothrow: true })).find(Boolean);
  return BELLIS_BROWSER || onPath || installed.find((path) => existsSync(path));
}

function starts(program: string, args: readonly string[]): Promise<boolean> {
  return new Promise((resolve) => {
    const child = spawn(program, args, { stdio: 'ignore' });
    child.on('error', () => resolve(false));
    child.on('exit', (status) => resolve(status === 0));
    child.unref();
    setTimeout(() => resolve(true), SETTLING_MS).unref();
  });
}
