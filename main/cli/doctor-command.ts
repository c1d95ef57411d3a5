import { spawnSync } from 'node:child_process';
import { messageOf } from '../../player-core/book/coded-message.ts';
import { type DoctorCheck, doctorReport } from '../../player-core/doctor/index.ts';
import { completeChecks } from '../doctor/host-checks.ts';
import { createHost, type Host } from '../host/host.ts';
import { hasDisplay, runUnseenBrowser } from '../loopback/browser.ts';
import { serveOnLoopback } from '../loopback/loopback-server.ts';
import { electronCommand, installedElectron } from './launch-electron.ts';
import { print, printJson } from './terminal.ts';

/** Each check of the window has its own, shorter limit. */
const LONGEST_WINDOW_MS = 120_000;

/** Shows a host in a window that nobody sees, until the signal is aborted. It rejects if it cannot. */
export type UnseenWindow = (host: Host, ending: AbortSignal) => Promise<void>;

export async function doctorCommand(
  options: { json?: boolean },
  ownWindow: UnseenWindow | undefined,
): Promise<void> {
  const checks = ownWindow ? await checksIn(ownWindow) : await checksFromNode();
  if (options.json) printJson(checks);
  else print(doctorReport(checks));
  process.exitCode = checks.every(({ ok }) => ok) ? 0 : 1;
}

/** It tries the shell that `bellis` would open, but downloads nothing. */
async function checksFromNode(): Promise<DoctorCheck[]> {
  const binary = process.env.BELLIS_SHELL !== 'loopback' && hasDisplay() ? installedElectron() : undefined;
  if (!binary) return checksIn(browserWindow);
  const { args, env } = electronCommand(['doctor', '--json']);
  const { stdout, status, signal } = spawnSync(binary, args, {
    env,
    encoding: 'utf8',
    timeout: 2 * LONGEST_WINDOW_MS,
  });
  const answer = stdout?.split(/\r?\n/).find((line) => line.startsWith('[{'));
  if (answer) return JSON.parse(answer);
  const detail = `Electron is installed, but ended with no report (${signal ?? status}).`;
  return [{ check: 'electron', ok: false, detail }, ...(await checksIn(browserWindow))];
}

async function browserWindow(host: Host, ending: AbortSignal): Promise<void> {
  const server = await serveOnLoopback(host, 0);
  await runUnseenBrowser(server.url, ending).finally(() => server.close());
}

/** If the window does not work, the rest is still tried. */
async function checksIn(showWindow: UnseenWindow): Promise<DoctorCheck[]> {
  const ending = new AbortController();
  const timer = setTimeout(() => ending.abort(), LONGEST_WINDOW_MS);
  let checks: DoctorCheck[] | undefined;
  const host = createHost(undefined, (found) => {
    checks = found;
    ending.abort();
  });
  const detail = await showWindow(host, ending.signal).then(() => 'The window gave no answer.', messageOf);
  clearTimeout(timer);
  return checks ?? completeChecks([{ check: 'shell', ok: false, detail }]);
}
