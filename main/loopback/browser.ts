import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import which from 'which';
import { dataFolder } from '../app-paths.ts';

const ON_PATH = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const ON_MACOS = ['Chromium', 'Google Chrome', 'Microsoft Edge'];
const ON_WINDOWS = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];
/** A program that is still running after this long has started well. */
const SETTLING_MS = 2000;
const FLAGS = [
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-features=Translate',
  '--enable-speech-dispatcher',
  '--autoplay-policy=no-user-gesture-required',
];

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
    ...FLAGS,
    ...sandboxFlags(),
  ];
  if (browser && (await starts(browser, flags))) return true;
  if (!hasDisplay()) return false;
  if (process.platform === 'win32') return starts('rundll32', ['url.dll,FileProtocolHandler', url]);
  return starts(process.platform === 'darwin' ? 'open' : 'xdg-open', [url]);
}

/** Runs the page with no window until the signal is aborted. It has a profile of its own, since the usual one may be in use. */
export async function runUnseenBrowser(url: string, ending: AbortSignal): Promise<void> {
  const browser = findAppBrowser();
  if (!browser) throw new Error('Neither Electron nor Chromium, Chrome or Edge is installed.');
  const profile = await mkdtemp(join(tmpdir(), 'bellis-doctor-'));
  const flags = ['--headless', `--user-data-dir=${profile}`, ...FLAGS, ...sandboxFlags(), url];
  const child = spawn(browser, flags, { stdio: 'ignore' });
  ending.addEventListener('abort', () => child.kill());
  try {
    const [status] = await once(child, 'exit');
    if (!ending.aborted) throw new Error(`The browser ended with status ${status}.`);
  } finally {
    await rm(profile, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  }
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
