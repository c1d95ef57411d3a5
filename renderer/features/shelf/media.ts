import { signal } from '@preact/signals-core';
import type { MediumBook, Volume } from '../../../main/host-types.ts';
import { askHost } from '../../base/host-client.ts';
import { translateMessage } from '../../base/translation.ts';
import { delay } from '../../base/waiting.ts';
import { messages } from '../../services/messages.ts';
import { t } from './strings.ts';

const LOOK_EVERY_MS = 1500;

export interface Medium extends Volume {
  readonly books: readonly MediumBook[];
}

const keyOf = ({ name, path }: Volume): string => `${path} ${name}`;

/** The discs and sticks that are in the computer, with their books. They are watched only while the shelf is shown. */
class Media {
  readonly inserted = signal<readonly Medium[]>([]);

  /** Everything is read again at first, since a disc may have been changed for another of the same label. */
  async watch(watching: AbortSignal): Promise<void> {
    for (let readsAll = true; !watching.aborted; readsAll = false) {
      // A host that has gone is told of by the next command.
      if (readsAll || !document.hidden) await this.look(readsAll, watching).catch(() => undefined);
      await delay(LOOK_EVERY_MS);
    }
  }

  private async look(readsAll: boolean, watching: AbortSignal): Promise<void> {
    const volumes = await askHost('GET media', {});
    const known = this.inserted.peek();
    const staying = known.filter((medium) => volumes.some((volume) => keyOf(volume) === keyOf(medium)));
    if (staying.length < known.length) this.inserted.value = staying;
    for (const medium of known.filter((one) => !staying.includes(one))) {
      messages.endWarnings(keyOf(medium));
      if (medium.books.length > 0 && !readsAll)
        messages.sayNewsNow(t('{name} has been taken out.', { name: medium.name }));
    }
    for (const volume of volumes) {
      const before = staying.find((medium) => keyOf(medium) === keyOf(volume));
      if (!before || readsAll) await this.read(volume, before, watching);
    }
  }

  private async read(volume: Volume, before: Medium | undefined, watching: AbortSignal): Promise<void> {
    const { name, path } = volume;
    const { books, failures, isPartial } = await askHost('GET media/books', { path });
    if (watching.aborted || JSON.stringify(books) === JSON.stringify(before?.books)) return;
    this.inserted.value = [
      { ...volume, books },
      ...this.inserted.peek().filter((medium) => medium !== before),
    ];
    // A book gets an id when it is first opened, which is no news.
    const withoutIds = (some?: readonly MediumBook[]): string =>
      JSON.stringify(some?.map((book) => ({ ...book, id: '' })));
    if (withoutIds(books) === withoutIds(before?.books)) return;
    const count = books.length;
    if (count > 0)
      messages.sayNewsNow(t('{name} holds {count, plural, one {# book} other {# books}}.', { name, count }));
    if (isPartial)
      messages.warn(
        t('{name} is too large to search whole. Use Open a book to find the rest.', { name }),
        keyOf(volume),
      );
    if (failures.length > 0)
      messages.warn(
        t('{count, plural, one {# book} other {# books}} on {name} cannot be opened. {causes}', {
          name,
          count: failures.length,
          causes: failures.slice(0, 3).map(translateMessage).join(' '),
        }),
        keyOf(volume),
      );
  }
}

export const media = new Media();
