import { html, nothing, type TemplateResult } from 'lit';
import * as v from 'valibot';
import type { FolderEntry, FolderListing, Place } from '../../main/host-types.ts';
import { askHost, nativeShell } from '../base/host-client.ts';
import { delay } from '../base/waiting.ts';
import type { IconName } from '../ui/icons.ts';
import { forwardsIsRight, keyName } from '../ui/key-names.ts';
import { type ListOption, listBox } from '../ui/list-box.ts';
import { Dialog, type DialogOwner } from './dialogs.ts';
import { Preference } from './preferences.ts';
import { t, type Wording } from './strings.ts';

export interface Purpose {
  readonly heading: string;
  readonly field: string;
  readonly verb: string;
  readonly takes: FolderEntry['kind'];
}

/** The folder to show first, or else the places. `entry` is chosen at once in the folder that holds it. */
export interface BrowseStart {
  readonly folder?: string;
  readonly entry?: string;
}

interface Choice extends ListOption {
  readonly path: string;
  readonly isFolder: boolean;
  choose(): Promise<void>;
}

const LOOKS: Readonly<Record<FolderEntry['kind'], { detail: Wording; icon: IconName }>> = {
  book: { detail: 'Talking book', icon: 'book' },
  folder: { detail: 'Folder', icon: 'folder' },
  marks: { detail: 'Bookmark file', icon: 'bookmark' },
  language: { detail: 'Language', icon: 'book' },
  voice: { detail: 'Voice', icon: 'voice' },
};

const PLACE_NAMES: Readonly<Partial<Record<Place['role'], Wording>>> = {
  downloads: 'Downloads',
  documents: 'Documents',
  desktop: 'Desktop',
  home: 'Home folder',
};

const PLACE_DETAILS: Readonly<Partial<Record<Place['role'], Wording>>> = {
  removable: 'Disc or stick',
  recent: 'Recent folder',
  drive: 'Drive',
};

const FIRST_LIST_WAIT_MS = 200;
const MOST_RECENT = 5;
const recentFolders = new Preference<readonly string[]>('recentFolders', v.array(v.string()), []);

/** The folder that holds a path. Paths come from the host, and so may be those of any system. */
function parentOf(path: string): string {
  return path.replace(/(?<=[/\\])[^/\\]+$/, '').replace(/(?<=[^:])[/\\]$/, '');
}

/** Offers the folder of a book, or of its archive, among the places from now on. */
export function rememberFolderOf(book: string): void {
  const folder = parentOf(book.replace(/(\.(?:zip|epub))[/\\].*/i, '$1'));
  const { value: recent } = recentFolders;
  if (folder !== recent[0] && !book.startsWith('web:'))
    recentFolders.set([folder, ...recent.filter((other) => other !== folder)].slice(0, MOST_RECENT));
}

/** Walks from the computer's places through folders to something, or takes a typed path. */
export abstract class BrowseDialog extends Dialog {
  protected abstract readonly purpose: Purpose;
  /** Undefined while the places are shown. */
  private listing: FolderListing | undefined;
  private places: readonly Place[] = [];
  private active = 0;
  /** A disc may be slow to answer, and the reader may have gone elsewhere by then. */
  private requests = 0;

  constructor(
    private readonly start: BrowseStart,
    owner?: DialogOwner,
  ) {
    super(owner);
  }

  protected abstract take(path: string): Promise<void>;

  protected get folder(): string | undefined {
    return this.listing?.path;
  }

  protected get heading(): string {
    return this.purpose.heading;
  }

  /** The dialog waits a moment for its first list. A list that came just after it would cut a screen reader short. */
  protected override scheduleUpdate(): ReturnType<Dialog['scheduleUpdate']> {
    if (this.hasUpdated) return super.scheduleUpdate();
    const { folder } = this.start;
    const firstList = folder ? this.browse(folder).catch(() => this.showPlaces()) : this.showPlaces();
    this.attempt(() => firstList);
    // A key ends the wait, so that the dialog is there in time to take an Esc.
    const waiting = new AbortController();
    const key = new Promise((resolve) =>
      addEventListener('keydown', resolve, { capture: true, signal: waiting.signal }),
    );
    return Promise.race([Promise.allSettled([firstList]), delay(FIRST_LIST_WAIT_MS), key]).then(() => {
      waiting.abort();
      return super.scheduleUpdate();
    });
  }

  protected renderBody(): TemplateResult {
    const { field, verb, takes } = this.purpose;
    const choices = this.choices();
    const onChoose = (index: number): void => this.attempt(async () => choices[index]?.choose());
    const onMove = (index: number): void => {
      this.active = index;
      this.requestUpdate();
    };
    const confirm = (): void => {
      const { typedPath } = this;
      if (typedPath !== '' && typedPath !== this.listing?.path) this.attempt(() => this.takeTyped(typedPath));
      else if (takes !== 'folder') onChoose(this.active);
      else this.attempt(() => this.finish(this.listing?.path ?? choices[this.active]?.path ?? ''));
    };
    const folder = this.listing?.path.split(/[/\\]/).findLast(Boolean) ?? t('this folder');
    const label = this.listing ? t('In {folder}', { folder }) : t('Places');
    return html`
      <form class="field-row" @submit=${this.onSubmit}>
        <label for="bellis-path">${field}</label>
        <input id="bellis-path" name="path" dir="ltr" spellcheck="false" autocomplete="off" .value=${this.listing?.path ?? ''} />
        <button>${t('Go')}</button>
      </form>
      <div class="fill" @keydown=${this.onListKey}>${listBox({ label, options: choices, whenEmpty: t('Looking for places…'), active: this.active, onMove, onChoose })}</div>
      ${this.renderProblem()}
      <div class="dialog-buttons">
        <p class="hint">${t('Enter opens. Backspace goes up a folder.')}</p>
        <button type="button" @click=${this.onPlacesButton}>${t('Places')}</button>
        ${nativeShell ? html`<button type="button" @click=${this.askTheSystem}>${t('Browse…')}</button>` : nothing}
        <button type="button" class="primary" @click=${confirm}>${verb}</button>
      </div>
    `;
  }

  protected takeTyped(path: string): Promise<void> {
    return this.finish(path);
  }

  protected async enter(folder: string): Promise<void> {
    await this.browse(folder);
    this.focusList();
  }

  /** Windows puts quotes round a path that is copied. */
  private get typedPath(): string {
    const typed = this.querySelector('input')?.value ?? '';
    return typed.trim().replace(/^"(.*)"$/, '$1');
  }

  private focusList(): void {
    this.querySelector<HTMLElement>('[role=listbox]')?.focus();
  }

  private onPlacesButton(): void {
    this.attempt(() => this.showPlaces().then(() => this.focusList()));
  }

  private choices(): Choice[] {
    const { takes } = this.purpose;
    const choose = (path: string, kind: FolderEntry['kind']): Promise<void> =>
      kind === takes && kind !== 'folder' ? this.finish(path) : this.browse(path);
    if (!this.listing)
      return this.places.map(({ role, name, path, isBook }) => ({
        label: PLACE_NAMES[role] ? t(PLACE_NAMES[role]) : name,
        detail: PLACE_DETAILS[role] && t(PLACE_DETAILS[role]),
        icon: role === 'removable' || role === 'drive' ? 'disc' : 'folder',
        path,
        isFolder: true,
        choose: () => choose(path, isBook ? 'book' : 'folder'),
      }));
    const inside = this.listing.entries
      .filter(({ kind, isFolder }) => kind === takes || isFolder)
      .map(
        ({ name, title, path, kind, isFolder }): Choice => ({
          label: title || name,
          lines: title && title !== name ? [name] : [],
          detail: t(LOOKS[kind].detail),
          icon: LOOKS[kind].icon,
          path,
          isFolder,
          choose: () => choose(path, kind),
        }),
      );
    const label = t(this.parent === undefined ? 'Places' : 'Up one folder');
    return [{ label, icon: 'parent', path: '', isFolder: false, choose: () => this.goUp() }, ...inside];
  }

  /** Above the root of a drive, disc or stick are the places. */
  private get parent(): string | undefined {
    const isRoot = this.places.some(({ role, path }) => role === 'removable' && path === this.listing?.path);
    return isRoot ? undefined : this.listing?.parent;
  }

  private goUp(): Promise<void> {
    const { parent, listing } = this;
    return parent === undefined ? this.showPlaces(listing?.path) : this.browse(parent, listing?.path);
  }

  private onListKey(event: KeyboardEvent): void {
    const chosen = this.choices()[this.active];
    if (event.key === 'Backspace' && this.listing) this.attempt(() => this.goUp());
    // A folder that opens as a book may hold others further down.
    if (forwardsIsRight(keyName(event)) === 'Right' && chosen?.isFolder)
      this.attempt(() => this.browse(chosen.path));
  }

  private onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    this.attempt(() => this.takeTyped(this.typedPath));
  }

  private askTheSystem(): void {
    this.attempt(async () => {
      const path = await nativeShell?.choose(this.purpose.takes);
      if (path) await this.finish(path);
    });
  }

  /** A disc or stick is the likeliest place, and then the folder of the last book. */
  private async showPlaces(cameFrom?: string): Promise<void> {
    const { value: recent } = recentFolders;
    const request = ++this.requests;
    const places = await askHost('POST places', { recent });
    if (request !== this.requests) return;
    this.places = places;
    this.listing = undefined;
    const wanted = cameFrom ?? (places[0]?.role === 'removable' ? undefined : recent[0]);
    this.active = Math.max(
      0,
      places.findIndex(({ path }) => path === wanted),
    );
  }

  private async browse(path: string, cameFrom = this.start.entry): Promise<void> {
    const request = ++this.requests;
    const listing = await askHost('GET folder', { path });
    if (request !== this.requests) return;
    this.listing = listing;
    const choices = this.choices();
    const previous = choices.findIndex((choice) => choice.path === cameFrom);
    this.active = previous < 0 ? Math.min(1, choices.length - 1) : previous;
  }

  private async finish(path: string): Promise<void> {
    await this.take(path);
    this.close();
  }
}
