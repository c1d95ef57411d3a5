import { isSamePoint } from '../../../player-core/marks/index.ts';
import type { Mark, Point, RecordChange } from '../../../player-core/store/index.ts';
import { playCue } from '../../audio/short-sounds.ts';
import { delay } from '../../base/waiting.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { t } from './strings.ts';

/** A new mark waits this long for its words. If the text is slower, the session adds them later. */
const WAIT_FOR_WORDS_MS = 400;
/** The reader is told that a change is on its way to a disk that takes longer than this. */
const SLOW_SAVING_MS = 2500;

/** The ways to change the bookmarks and highlights of one book, and to undo each change. */
export class BookMarks {
  private highlightStart: Point | undefined;
  private readonly undoing: { what: string; changes: RecordChange[] }[] = [];

  constructor(readonly session: BookSession) {}

  /** The bookmark at the current place, which is made if there is none. It is not saved yet. */
  async bookmarkHere(): Promise<Mark> {
    const start = await this.session.player.pointNow();
    const listed = new Map(this.session.marks.value.map((one) => [one.mark.id, one]));
    const same = this.session.record.value.marks.find((mark) => {
      const { mark: now = mark, standing } = listed.get(mark.id) ?? {};
      return !mark.end && standing !== 'lost' && isSamePoint(now.start, start);
    });
    return same ?? this.anchored({ id: crypto.randomUUID(), start });
  }

  async addBookmark(): Promise<void> {
    const mark = await this.bookmarkHere();
    if (this.find(mark.id)) messages.say(t('There is a bookmark here already.'));
    else await this.put([mark], t('Bookmark added'));
  }

  /** Highlights the selected text. With none, the first call marks the start and the second the end. */
  async highlight(): Promise<void> {
    const selected = this.session.textPane?.selection();
    if (!selected && !this.highlightStart) {
      this.highlightStart = await this.session.player.pointNow();
      return this.confirm(t('Highlight started. Press the same key where it ends.'));
    }
    const ends = await this.session.player.highlightEnds(selected ?? (this.highlightStart as Point));
    if (ends && isSamePoint(ends.start, ends.end))
      return messages.say(t('The highlight would be empty. Move to where it ends, and press the same key.'));
    this.highlightStart = undefined;
    if (!ends) return messages.say(t('The narration does not cover that text, so it cannot be highlighted.'));
    getSelection()?.removeAllRanges();
    await this.put([await this.anchored({ id: crypto.randomUUID(), ...ends })], t('Highlight added'));
  }

  put(marks: readonly Mark[], what: string): Promise<void> {
    return this.apply(
      marks.map((mark) => ({ kind: 'put-mark', mark })),
      marks,
      what,
    );
  }

  /** Saves only what differs from `was`, so that nothing is undone that another window has changed meanwhile. */
  edit(was: Mark, mark: Mark, what: string): Promise<void> {
    const ifUnsaved = t('Bellis holds your change, but cannot save it yet.');
    return this.apply([{ kind: 'put-mark', mark, was }], [mark], what, ifUnsaved);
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
    if (!last) return messages.say(t('There is nothing to undo.'));
    const isSaved = await this.save(last.changes);
    const kept = last.changes.filter((change) => change.kind === 'remove-mark' && this.find(change.id));
    const what = last.what.charAt(0).toLowerCase() + last.what.slice(1);
    if (kept.length < last.changes.length) this.confirmChange(t('Undone: {what}', { what }), isSaved);
    if (kept.length > 0) messages.say(t('A mark that was changed in another window is kept.'));
  }

  private anchored(mark: Mark): Promise<Mark> {
    return Promise.race([this.session.player.anchor(mark), delay(WAIT_FOR_WORDS_MS).then(() => mark)]);
  }

  private find(id: string): Mark | undefined {
    return this.session.record.value.marks.find((mark) => mark.id === id);
  }

  private async apply(
    changes: RecordChange[],
    touched: readonly Mark[],
    what: string,
    ifUnsaved?: string,
  ): Promise<void> {
    const inverse = touched.map((changed): RecordChange => {
      const mark = this.find(changed.id);
      if (mark) return { kind: 'put-mark', mark, was: changed };
      return { kind: 'remove-mark', id: changed.id, was: changed };
    });
    this.undoing.push({ what, changes: inverse });
    this.confirmChange(what, await this.save(changes), ifUnsaved);
  }

  /** Resolves with true once the changes are on the disk. */
  private save(changes: RecordChange[]): Promise<boolean> {
    const slow = setTimeout(() => messages.say(t('Still saving your change.')), SLOW_SAVING_MS);
    return this.session.record.change(...changes).finally(() => clearTimeout(slow));
  }

  /** `ifUnsaved` is for a confirmation that would itself say that the marks are saved. */
  private confirmChange(
    what: string,
    isSaved: boolean,
    ifUnsaved = t('{what}, but not saved.', { what }),
  ): void {
    this.confirm(isSaved ? `${what}.` : ifUnsaved);
  }

  private confirm(text: string): void {
    if (this.session.isPlaying) playCue('marked');
    messages.say(text);
  }
}
