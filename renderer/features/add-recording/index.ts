import { askHost } from '../../base/host-client.ts';
import { translateMessage } from '../../base/translation.ts';
import { BrowseDialog, type Purpose } from '../../services/browse-dialog.ts';
import { dialogs } from '../../services/dialogs.ts';
import { HostJob } from '../../services/host-job.ts';
import { messages } from '../../services/messages.ts';
import { askStore } from '../../services/store-client.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { addFeature } from '../feature.ts';
import { t } from './strings.ts';

const job = new HostJob(
  () => askHost('GET recording/progress', {}),
  (percent) => t('Adding the recording… {percent}%', { percent }),
);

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
    addRecording(this.session, audio).catch(messages.warnOf);
  }
}

customElements.define('bellis-recording-dialog', RecordingDialog);

/** The reader can go on listening, or open another book. The new one opens only in place of its own text, at rest. */
async function addRecording(session: BookSession, audio: string): Promise<void> {
  const notes = {
    unsure: t('Bellis is unsure of the timing here.'),
    'not-read': t('The narrator does not read this.'),
    'not-in-text': t('This speech is not in the text.'),
  };
  const making = job.follow(
    askStore('POST store/recording/add', { book: session.location.path, audio, notes }),
  );
  messages.say(t('Adding the recording. Use the same command to hear how far it is.'));
  const made = await making;
  if (!made) return messages.sayNews(t('The recording was not added. Nothing was written.'));
  if (books.current === session && !session.isPlaying && dialogs.isEmpty) await books.open(made.path);
  for (const warning of made.warnings) messages.warn(translateMessage(warning));
  messages.sayNews(
    t('The narrated book is on the bookshelf. Bookmarks at places to listen to: {count}.', {
      count: made.doubts.length,
    }),
  );
}

async function begin(): Promise<void> {
  const session = books.current;
  if (job.isRunning) {
    const answers = { continue: t('Go on'), stop: t('Stop adding the recording') };
    const answer = await dialogs.ask({
      question: job.wording,
      detail: t('If you stop, nothing is written.'),
      answers,
    });
    if (answer === 'stop') await askHost('POST recording/cancel', {});
  } else if (session?.summary.texts.length) dialogs.open(new RecordingDialog(session));
  else messages.say(t('Open a book with text first.'));
}

addFeature({
  t,
  commands: [
    { id: 'add-recording', label: 'Add a recording to this book…', menu: 'Book', group: 1, run: begin },
  ],
  panes: { messages: () => job.render() },
});
