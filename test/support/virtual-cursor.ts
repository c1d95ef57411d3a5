import { EventEmitter, once } from 'node:events';
import type { CDPSession, Page } from '@playwright/test';
import { pageIdle } from './page-idle.ts';

/**
 * A model of a screen reader with a virtual cursor. It is no real one. Its rules are those of NVDA's browseMode.py,
 * cursorManager.py and virtualBuffers, and it reads the page through Chromium's own accessibility tree.
 *
 * It differs in these ways. It looks at the tree after each few frames, and gets no events. A line is one
 * run of text or one control. It says roles by their ARIA names.
 */

/** The focus on one of these turns browse mode off. */
const FOCUS_MODE_ROLES =
  /^(textbox|searchbox|combobox|spinbutton|slider|listbox|option|tree|treeitem|menu\w*)$/;
/** Each of these is one line, whatever is in it. */
const CONTROL_ROLES =
  /^(button|checkbox|radio|textbox|searchbox|combobox|spinbutton|slider|listbox|tree|menuitem\w*)$/;
/** The keys that never reach the page in browse mode. */
const KEPT_KEYS =
  /^((Shift\+)?(\w|,)|(Control\+)?(Shift\+)?(Arrow\w+|Home|End)|(Shift\+)?Page(Up|Down)|Alt\+Arrow(Up|Down)|Control\+[ac]|Space|Enter)$/;

interface TreeNode {
  id: number;
  role: string;
  name: string;
  value: string;
  properties: Record<string, unknown>;
  parent?: TreeNode;
  children: TreeNode[];
}

export interface Utterance {
  text: string;
  /** The key that it answers. It has none if the page spoke by itself. */
  key: string | undefined;
  isOverNarrator: boolean;
}

const lineage = (node?: TreeNode): TreeNode[] => (node ? [node, ...lineage(node.parent)] : []);
const isInside = (node: TreeNode | undefined, outer: TreeNode) =>
  lineage(node).some(({ id }) => id === outer.id);
const everyNode = (node: TreeNode): TreeNode[] => [node, ...node.children.flatMap(everyNode)];
const isLive = (node: TreeNode) =>
  lineage(node).some(({ properties }) => /polite|assertive/.test(`${properties.live}`));

function linesOf(node: TreeNode): TreeNode[] {
  if (CONTROL_ROLES.test(node.role)) return [node];
  if (/^(StaticText|image)$/.test(node.role)) return node.name.trim() ? [node] : [];
  return node.children.flatMap(linesOf);
}

function wordsOf({ role, name, value, properties }: TreeNode) {
  if (role === 'StaticText') return name.trim();
  const checked = { true: 'checked', false: 'not checked' }[`${properties.checked}`];
  return [name, role, properties.valuetext || value, checked].filter(Boolean).join(' ');
}

export class VirtualCursorModel {
  readonly utterances: Utterance[] = [];
  /** Each key, and what was said, in order. */
  readonly transcript: string[] = [];
  private root!: TreeNode;
  private focus: TreeNode | undefined;
  private isBrowsing = true;
  /** The page and each dialog have a cursor of their own. The page is never told where it is. */
  private readonly cursors = new Map<number, TreeNode>();
  private liveTexts = new Set<string>();
  private key: string | undefined;
  private isRunning = true;
  private watching: Promise<void> | undefined;
  private readonly looks = new EventEmitter();

  private constructor(
    private readonly page: Page,
    private readonly devtools: CDPSession,
  ) {}

  static async start(page: Page) {
    const model = new VirtualCursorModel(page, await page.context().newCDPSession(page));
    await model.devtools.send('Accessibility.enable');
    await pageIdle(page);
    await model.look();
    model.watching = model.watch();
    return model;
  }

  get isNarratorReading() {
    return / – Playing – /.test(this.root.name);
  }

  /** What was spoken while the narrator read, with no key to ask for it. */
  get unaskedOverNarrator() {
    return this.utterances
      .filter(({ key, isOverNarrator }) => isOverNarrator && !key)
      .map(({ text }) => text);
  }

  async stop() {
    this.isRunning = false;
    await this.watching;
  }

  /** Gives all that was said in answer, once the expected words have come and it has fallen silent. */
  async press(key: string, expected = /^/) {
    const from = this.utterances.length;
    const said = () =>
      this.utterances
        .slice(from)
        .map(({ text }) => text)
        .join(' | ');
    this.key = key;
    this.transcript.push(`[${key}]`);
    await this.handle(key);
    for (const deadline = Date.now() + 15_000; !expected.test(said()); await once(this.looks, 'look'))
      if (Date.now() > deadline)
        throw new Error(`${key} did not give ${expected}:\n${this.transcript.join('\n')}`);
    await this.fallSilent();
    this.key = undefined;
    return said();
  }

  /** Presses a key until the expected words are said. */
  async pressUntil(key: string, expected: RegExp) {
    for (let presses = 0; presses < 40; presses++) if (expected.test(await this.press(key))) return;
    throw new Error(`${key} never led to ${expected}:\n${this.transcript.join('\n')}`);
  }

  async type(text: string) {
    if (this.isBrowsing) throw new Error(`Browse mode would keep the letters of "${text}".`);
    this.key = 'typing';
    this.transcript.push(`[types ${text}]`);
    await this.page.keyboard.type(text);
    await this.fallSilent();
    this.key = undefined;
  }

  async fallSilent() {
    for (let count = -1; count !== this.utterances.length; ) {
      count = this.utterances.length;
      await pageIdle(this.page);
      // The first look may have begun before the page was idle.
      await once(this.looks, 'look');
      await once(this.looks, 'look');
    }
  }

  private get buffer() {
    return lineage(this.focus).find(({ role }) => role === 'dialog') ?? this.root;
  }

  /** When its line has gone, the cursor falls to the start of the deepest thing round it that is still there. */
  private get cursor() {
    const { buffer } = this;
    const present = new Map(everyNode(buffer).map((node) => [node.id, node]));
    const around = lineage(this.cursors.get(buffer.id)).flatMap(({ id }) => present.get(id) ?? []);
    return [...around, buffer].flatMap(linesOf)[0];
  }

  private async handle(key: string) {
    const isInMenu = this.focus?.role.startsWith('menu');
    if (!this.isBrowsing && key === 'Escape' && !isInMenu) this.isBrowsing = true;
    else if (!this.isBrowsing || !KEPT_KEYS.test(key)) await this.page.keyboard.press(key);
    else if (key === 'Space' || key === 'Enter') await this.activate();
    else if (/^Arrow(Up|Down)$/.test(key)) this.moveCursor(key === 'ArrowUp' ? -1 : 1, () => true);
    else {
      const role = { h: 'heading', k: 'link', b: 'button', t: 'table' }[key.slice(-1)];
      this.moveCursor(key.startsWith('Shift') ? -1 : 1, (line) =>
        lineage(line).some((node) => node.role === role),
      );
    }
  }

  private moveCursor(direction: 1 | -1, isWanted: (line: TreeNode) => boolean) {
    const lines = direction > 0 ? linesOf(this.buffer) : linesOf(this.buffer).reverse();
    const from = lines.findIndex(({ id }) => id === this.cursor.id);
    const found = lines.slice(from + 1).find(isWanted);
    if (found) this.cursors.set(this.buffer.id, found);
    this.say(found ? wordsOf(found) : 'no more');
  }

  /** Space and Enter focus the nearest thing that can be focused, and click what is under the cursor. */
  private async activate() {
    const { cursor } = this;
    const focusable = lineage(cursor).find(({ properties }) => properties.focusable);
    if (focusable && focusable !== this.root) await this.call(focusable, 'function () { this.focus(); }');
    if (FOCUS_MODE_ROLES.test(cursor.role)) this.isBrowsing = false;
    else
      await this.call(
        cursor,
        `function () {
          const click = { bubbles: true, cancelable: true, composed: true, detail: 1, pointerType: 'mouse' };
          (this instanceof Element ? this : this.parentElement).dispatchEvent(new PointerEvent('click', click));
        }`,
      );
  }

  private async call({ id }: TreeNode, functionDeclaration: string) {
    const { object } = await this.devtools.send('DOM.resolveNode', { backendNodeId: id });
    const { objectId } = object;
    await this.devtools.send('Runtime.callFunctionOn', { objectId, functionDeclaration, userGesture: true });
  }

  private say(text: string) {
    const isOverNarrator = this.isNarratorReading;
    this.utterances.push({ text, key: this.key, isOverNarrator });
    this.transcript.push(`    ${text}${isOverNarrator ? '  (while the narrator reads)' : ''}`);
  }

  private async watch() {
    while (this.isRunning && !this.page.isClosed()) {
      try {
        await this.look();
        await this.page.evaluate(
          () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
        );
      } catch (error) {
        if (!this.page.isClosed()) throw error;
      }
    }
  }

  private async look() {
    const [before, bufferBefore] = [this.focus, this.root && this.buffer];
    this.root = await this.readTree();
    const nodes = everyNode(this.root);
    const holder = nodes.findLast(({ properties }) => properties.focused) ?? this.root;
    const focus = nodes.find(({ id }) => id === holder.properties.activedescendant) ?? holder;
    this.focus = focus;
    if (focus.id !== before?.id) this.onFocus(focus, bufferBefore);
    else if (wordsOf(focus) !== wordsOf(before) && !/box$/.test(focus.role.replace('checkbox', '')))
      this.say(focus === this.root ? focus.name : wordsOf(focus));

    const live = nodes.filter((node) => node.role === 'StaticText' && node.name.trim() && isLive(node));
    for (const { id, name } of live) if (!this.liveTexts.has(`${id} ${name}`)) this.say(name.trim());
    this.liveTexts = new Set(live.map(({ id, name }) => `${id} ${name}`));
    this.looks.emit('look');
  }

  private onFocus(focus: TreeNode, bufferBefore: TreeNode | undefined) {
    const { buffer } = this;
    const isOtherBuffer = bufferBefore !== undefined && buffer.id !== bufferBefore.id;
    if (isOtherBuffer && buffer !== this.root) this.say(`${buffer.name} dialog`);
    this.isBrowsing = !FOCUS_MODE_ROLES.test(focus.role);
    if (focus === this.root) return;
    const wasAtCursor = this.cursors.has(buffer.id) && isInside(this.cursor, focus);
    const lines = linesOf(focus);
    if (!wasAtCursor) this.cursors.set(buffer.id, lines[0] ?? focus);
    if (!this.isBrowsing) this.say(wordsOf(focus));
    // All of what gets the focus is spoken, however long it is.
    else if (!wasAtCursor) this.say(lines.map(wordsOf).join(' '));
    else if (isOtherBuffer) this.say(wordsOf(this.cursor));
  }

  private async readTree() {
    const { nodes } = await this.devtools.send('Accessibility.getFullAXTree');
    const byId = new Map(nodes.map((node) => [node.nodeId, node]));
    const convert = (nodeId: string, parent?: TreeNode): TreeNode[] => {
      const source = byId.get(nodeId);
      if (!source?.backendDOMNodeId) return [];
      const childIds = source.childIds ?? [];
      if (source.ignored) return childIds.flatMap((id) => convert(id, parent));
      const properties = (source.properties ?? []).map(({ name, value }) => [
        name,
        value.relatedNodes?.[0]?.backendDOMNodeId ?? value.value,
      ]);
      const node: TreeNode = {
        id: source.backendDOMNodeId,
        role: source.role?.value ?? '',
        name: source.name?.value ?? '',
        value: `${source.value?.value ?? ''}`,
        properties: Object.fromEntries(properties),
        parent,
        children: [],
      };
      node.children = childIds.flatMap((id) => convert(id, node));
      return [node];
    };
    return convert(nodes[0].nodeId)[0];
  }
}
