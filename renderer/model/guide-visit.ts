import { SerialQueue } from '../../player-core/serial-queue.ts';
import { t } from '../language/wording.ts';
import type { App } from './app.ts';

/** A visit to the guide, which is a book like any other, and the way back from it. */
export class GuideVisit {
  /** The path of the book that was open before. With none, the way back leads to the bookshelf. */
  private before: string | undefined;
  private readonly turns = new SerialQueue();

  constructor(private readonly app: App) {}

  toggle(): Promise<void> {
    return this.turns.run(async () => {
      const { app, before } = this;
      const { about, book } = app;
      if (!about) return;
      if (app.dialog) app.showDialog(undefined);
      if (book?.location.folder === about.guide) return before ? app.openOrWarn(before) : app.showShelf();
      this.before = book?.path;
      await app.open(about.guide);
      app.messages.say(t('This is the guide. The play key reads it, and the help key goes back.'));
    });
  }
}
