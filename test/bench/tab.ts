import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { sandboxFlags } from '../../main/loopback/browser.ts';
import { findChromium } from '../../scripts/find-chromium.js';
import { scratchFolder } from '../support/folders.ts';
import { until } from '../support/sound-card.ts';
import { OFFLINE } from '../support/window.ts';

const KEY_CODES = { Enter: 13, Escape: 27, ArrowRight: 39, F5: 116, F8: 119, F9: 120 };
const MODIFIERS = { Control: 2, Shift: 8 };

/**
 * A page in a headless Chromium, driven over the DevTools protocol with no domain turned on. Playwright
 * turns on network inspection, which copies every response and would be timed as the product's own work.
 */
export class Tab {
  readonly listeners = new Map<string, (params) => void>();
  private readonly answers = new Map<number, (message) => void>();
  private calls = 0;
  private session: string | undefined;

  private constructor(private readonly browser: ReturnType<typeof spawn>) {
    let held = '';
    (browser.stdio[4] as Readable).setEncoding('utf8').on('data', (chunk) => {
      const messages = (held + chunk).split('\0');
      held = messages.pop();
      for (const message of messages.map((text) => JSON.parse(text))) {
        this.answers.get(message.id)?.(message);
        this.listeners.get(message.method)?.(message.params);
      }
    });
  }

  /** Linux shares the processor out by session first, so a browser that is `detached` gets less beside a busy program. */
  static async launch(env: NodeJS.ProcessEnv, detached = false) {
    const flags = [
      '--headless',
      '--remote-debugging-pipe',
      '--window-size=1200,800',
      '--autoplay-policy=no-user-gesture-required',
      `--user-data-dir=${scratchFolder()}`,
      ...OFFLINE,
      ...sandboxFlags(),
      '--app=data:text/html,',
    ];
    const tab = new Tab(
      spawn(findChromium() ?? '', flags, {
        env,
        detached,
        stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
      }),
    );
    const page = async () =>
      (await tab.call('Target.getTargets')).targetInfos.find(({ type }) => type === 'page');
    await until(page, 'the page');
    const { targetId } = await page();
    tab.session = (await tab.call('Target.attachToTarget', { targetId, flatten: true })).sessionId;
    return tab;
  }

  get pid() {
    return this.browser.pid ?? 0;
  }

  async call(method: string, params = {}) {
    const id = ++this.calls;
    const answer = new Promise<{ result; error }>((resolve) => this.answers.set(id, resolve));
    const message = JSON.stringify({ id, method, params, sessionId: this.session });
    (this.browser.stdio[3] as Writable).write(`${message}\0`);
    const { result, error } = await answer;
    this.answers.delete(id);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  async goto(url: string) {
    await this.call('Page.navigate', { url });
    await this.waitFor('body');
  }

  /** Runs the function in the page, and gives its result. */
  async evaluate(work: (argument) => unknown, argument?: unknown) {
    const expression = `(${work})(${JSON.stringify(argument)})`;
    const { result, exceptionDetails } = await this.call('Runtime.evaluate', {
      expression,
      awaitPromise: true,
      returnByValue: true,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.exception?.description);
    return result.value;
  }

  waitFor(selector: string) {
    return until(
      () => this.evaluate((wanted) => document.querySelector(wanted) !== null, selector),
      selector,
    );
  }

  /** Resolves as soon as the window's title starts with the words. */
  waitForTitle(start: string) {
    const watch = (wanted: string) =>
      new Promise<void>((resolve, reject) => {
        setTimeout(() => reject(new Error(`No "${wanted}" came: ${document.body.textContent}`)), 30_000);
        const look = () => document.title.startsWith(wanted) && resolve();
        new MutationObserver(look).observe(document.head, {
          subtree: true,
          childList: true,
          characterData: true,
        });
        look();
      });
    return this.evaluate(watch, start);
  }

  /** A key or a chord, such as `Control+G`. */
  async press(chord: string) {
    const [name, ...held] = chord.split('+').reverse();
    const isLetter = name.length === 1;
    const event = {
      key: isLetter && !held.includes('Shift') ? name.toLowerCase() : name,
      code: isLetter ? `${/\d/.test(name) ? 'Digit' : 'Key'}${name}` : name,
      windowsVirtualKeyCode: isLetter ? name.charCodeAt(0) : KEY_CODES[name],
      modifiers: held.reduce((all, modifier) => all | MODIFIERS[modifier], 0),
    };
    const down = name === 'Enter' ? { type: 'keyDown', text: '\r' } : { type: 'rawKeyDown' };
    await this.call('Input.dispatchKeyEvent', { ...event, ...down });
    await this.call('Input.dispatchKeyEvent', { ...event, type: 'keyUp' });
  }

  /** Replaces what is in the field of the open dialog. */
  async fill(text: string) {
    await this.waitFor('dialog input');
    await this.evaluate(() => {
      const field = document.querySelector<HTMLInputElement>('dialog input');
      field.focus();
      field.select();
    });
    await this.call('Input.insertText', { text });
  }

  async wheel(deltaY: number) {
    await this.call('Input.dispatchMouseEvent', { type: 'mouseWheel', x: 700, y: 400, deltaX: 0, deltaY });
  }

  async close() {
    this.browser.kill();
    await once(this.browser, 'exit');
  }
}
