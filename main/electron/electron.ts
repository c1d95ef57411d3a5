import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, type BrowserWindow, protocol, session, utilityProcess } from 'electron';
import { dataFolder } from '../app-paths.ts';
import { isCommand, runCommandLine } from '../cli/program.ts';
import { useProxyResolver } from '../files/system-proxy.ts';
import { createHost, type Host } from '../host/host.ts';
import { useVoiceChild } from '../speech/piper/voice-process.ts';
import { createWindow, SCHEME } from './app-window.ts';
import { bookAmong, ownArguments } from './arguments.ts';
import { limitPermissions } from './permissions.ts';
import { restoreStandardInput } from './windows-input.ts';

// The portable program of Windows starts in a temporary folder that is deleted at the end, with whatever was written there.
if (process.env.PORTABLE_EXECUTABLE_DIR) process.chdir(process.env.PORTABLE_EXECUTABLE_DIR);

useProxyResolver(async (url) => {
  await app.whenReady();
  return session.defaultSession.resolveProxy(url);
});

useVoiceChild(async (script, env, onReply, onExit) => {
  await app.whenReady();
  const child = utilityProcess.fork(script, [], { env, serviceName: 'Bellis voice', stdio: 'ignore' });
  child.on('message', onReply).on('exit', onExit);
  return { send: (request) => child.postMessage(request), kill: () => child.kill() };
});

const args = ownArguments(process.argv, process.defaultApp);
let startBook = bookAmong(args);
let window: BrowserWindow | undefined;

function open(book: string | undefined): void {
  if (!window) {
    startBook = book ?? startBook;
    return;
  }
  const { webContents } = window;
  // A page that is still loading has no listener yet.
  if (book && webContents.isLoading())
    webContents.once('did-stop-loading', () => webContents.send('open', book));
  else if (book) webContents.send('open', book);
  if (window.isMinimized()) window.restore();
  window.focus();
}

/** This must be done before the app is ready. */
function prepareWindow(profileName: string): void {
  // On Linux the system's voices are there only with this.
  app.commandLine.appendSwitch('enable-speech-dispatcher');
  // Windows groups a window with its pinned shortcut by this, which is the appId of electron-builder.yml.
  if (process.platform === 'win32') app.setAppUserModelId('org.bellis.player');
  const profile = join(dataFolder(), profileName);
  try {
    mkdirSync(profile, { recursive: true });
    app.setPath('userData', profile);
  } catch {
    // Electron's own folder serves then, and the window says that nothing can be saved.
  }
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
}

function showHost(host: Host, isSeen: boolean): BrowserWindow {
  protocol.handle(SCHEME, host);
  limitPermissions(session.defaultSession);
  return createWindow(isSeen);
}

function runWindow(): void {
  prepareWindow('electron');
  if (!app.requestSingleInstanceLock({ book: startBook })) {
    app.quit();
    return;
  }
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { book?: string }).book));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open(path);
  });
  app.on('window-all-closed', () => app.quit());
  // A top-level await here would never end: `ready` comes only after this module has loaded.
  void app.whenReady().then(() => {
    window = showHost(createHost(startBook), true);
  });
}

/** The fuses keep the binary from acting as Node, so commands run in its main process, which never ends by itself. */
async function runCommand(): Promise<void> {
  app.dock?.hide();
  // The doctor has a profile of its own, since the player may be running.
  if (args[0] === 'doctor') prepareWindow('electron-doctor');
  if (process.platform === 'win32') await restoreStandardInput(process.stdin);
  await runCommandLine(args, async (host, ending) => {
    await app.whenReady();
    showHost(host, false);
    await once(ending, 'abort');
  });
  if (args[0] === 'serve' && process.exitCode === undefined) return;
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))),
  );
  app.exit(Number(process.exitCode ?? 0));
}

if (isCommand(args)) void runCommand();
else runWindow();
