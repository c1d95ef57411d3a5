import { BrowseDialog, type Purpose } from '../../services/browse-dialog.ts';
import { dialogs } from '../../services/dialogs.ts';
import { jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { addFeature } from '../feature.ts';
import { t } from './strings.ts';

class RecordingDialog extends BrowseDialog {
  readonly name = 'add-recording';
  protected readonly purpose: Purpose = {
    heading: t('Add a recording to this book'),
    field: t('Audio file or folder'),
    verb: t('Add'),
    takes: 'book',
  };

  constructor(private readonly session: BookSession) {
    super({}, session);
  }

  protected async take(audio: string): Promise<void> {
    const { location, summary } = this.session;
    const notes = {
      unsure: t('Bellis is unsure of the timing here.'),
      'not-read': t('The narrator does not read this.'),
      'not-in-text': t('This speech is not in the text.'),
    };
    const id = await jobs.start(
      'add-recording',
      { book: location.path, audio, notes },
      summary.metadata.title.text,
    );
    this.close();
    jobs.sayStarted(id);
  }
}

customElements.define('bellis-recording-dialog', RecordingDialog);

jobs.define('add-recording', {
  loadsProcessor: true,
  nameOf: ({ subject }) => t('Adding a recording to {title}', { title: subject }),
  describe: ({ doubts }) =>
    t('The narrated book is on the bookshelf. Bookmarks at places to listen to: {count}.', {
      count: doubts.length,
    }),
  /** The reader can go on listening, or open another book. The new one opens only in place of its own text, at rest. */
  async onEnd({ job, result, tell }) {
    const session = books.current;
    const isAtRest = session?.location.path === job.input.book && !session.isPlaying && dialogs.isEmpty;
    if (result && isAtRest) await books.open(result.path);
    tell();
  },
  open: ({ path }) => books.open(path),
});

function begin(): void {
  const session = books.current;
  if (session?.summary.texts.length) dialogs.open(new RecordingDialog(session));
  else messages.say(t('Open a book with text first.'));
}

addFeature({
  t,
  commands: [
    { id: 'add-recording', label: 'Add a recording to this book…', menu: 'Book', group: 1, run: begin },
  ],
});
