import type { ListedMark } from '../../player-core/marks/mark-list.ts';
import { isSamePoint } from '../../player-core/marks/merge-marks.ts';
import type { Mark, Point } from '../../player-core/store/book-record.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import type { Engine } from '../engine/engine.ts';
import { t } from '../language/wording.ts';
import type { App } from '../model/app.ts';
import type { SavedRecord } from '../model/saved-record.ts';
import { playCue } from '../sound/short-sounds.ts';

/** The bookmarks and highlights of the open book, and the ways to change them. */
export class BookMarks {
  listed: readonly ListedMark[] = [];
  private highlightStart: Point | undefined;
  private readonly undoing: { what: string; changes: RecordChange[] }[] = [];

  constructor(
    private readonly player: Engine['player'],
    private readonly record: SavedRecord,
    private readonly app: App,
  ) {}

  /** Takes in what other programs have saved meanwhile. */
  async reload(): Promise<void> {
    await this.record.change();
    await this.relist();
  }

  async relist(): Promise<void> {
    this.listed = await this.player.setMarks(this.record.value.marks);
    this.app.changed();
  }

  /** The bookmark at the current place, which is made if there is none. It is not saved yet. */
  async bookmarkHere(): Promise<Mark> {
    const start = await this.player.pointNow();
    const same = this.record.value.marks.find((mark) => !mark.end && isSamePoint(mark.start, start));
    return same ?? { id: crypto.randomUUID(), start };
  }

  async addBookmark(): Promise<void> {
    const mark = await this.bookmarkHere();
    if (this.find(mark.id)) this.app.messages.say(t('There is a bookmark here already.'));
    else await this.put([mark], t('Bookmark added'));
  }

  /** Highlights the selected text. With none, the first call marks the start and the second the end. */
  async highlight(): Promise<void> {
    const selected = this.app.book?.textPane?.selection();
    if (!selected && !this.highlightStart) {
      this.highlightStart = await this.player.pointNow();
      return this.confirm(t('Highlight started. Press the same key where it ends.'));
    }
    const ends = await this.player.highlightEnds(selected ?? (this.highlightStart as Point));
    this.highlightStart = undefined;
    if (!ends)
      return this.app.messages.say(t('The narration does not cover that text, so it cannot be highlighted.'));
    getSelection()?.removeAllRanges();
    await this.put([{ id: crypto.randomUUID(), ...ends }], t('Highlight added'));
  }

  put(marks: readonly Mark[], what: string): Promise<void> {
    return this.apply(
      marks.map((mark) => ({ kind: 'put-mark', mark })),
      marks,
      what,
    );
  }

  remove(mark: Mark): Promise<void> {
    return this.apply(
      [{ kind: 'remove-mark', id: mark.id }],
      [mark],
      t(mark.end ? 'Highlight deleted' : 'Bookmark deleted'),
    );
  }

  async undo(): Promise<void> {
    const last = this.undoing.pop();
    if (last)
      await this.save(
        last.changes,
        t('Undone: {what}', { what: last.what.charAt(0).toLowerCase() + last.what.slice(1) }),
      );
    else this.app.messages.say(t('There is nothing to undo.'));
  }

  private find(id: string): Mark | undefined {
    return this.record.value.marks.find((mark) => mark.id === id);
  }

  private apply(changes: RecordChange[], touched: readonly Mark[], what: string): Promise<void> {
    const inverse = touched.map(({ id }): RecordChange => {
      const mark = this.find(id);
      return mark ? { kind: 'put-mark', mark } : { kind: 'remove-mark', id };
    });
    this.undoing.push({ what, changes: inverse });
    return this.save(changes, what);
  }

  /** The confirmation waits for the disk. */
  private async save(changes: RecordChange[], what: string): Promise<void> {
    this.confirm((await this.record.change(...changes)) ? `${what}.` : t('{what}, but not saved.', { what }));
    await this.relist();
  }

  private confirm(text: string): void {
    if (this.app.book?.isPlaying) playCue('marked');
    this.app.messages.say(text);
  }
}
