import './print.css';
import { askHost } from '../../base/host-client.ts';
import { dialogs } from '../../services/dialogs.ts';
import { jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { addFeature } from '../feature.ts';
import { nameOfLanguage, ScanLanguagesDialog, scanLanguages } from './languages-dialog.ts';
import { OriginalPageDialog } from './original-page.ts';
import { t } from './strings.ts';

jobs.define('recognise', {
  loadsProcessor: true,
  nameOf: ({ subject }) => t('Recognising the text of {title}', { title: subject }),
  describe: (_, { subject }) => t('All the pages of {title} are recognised.', { title: subject }),
});

jobs.define('add-scan-language', {
  nameOf: ({ subject }) => t('Adding {language} for scans', { language: subject }),
  describe: (language) =>
    t('Scans in {language} are now recognised.', { language: nameOfLanguage(language) }),
  /** An open scan may be in that language, so it is recognised again. */
  async onEnd({ result, tell }) {
    const session = books.current;
    scanLanguages.value = await askHost('GET scan-languages', {});
    if (result && session?.headway.value?.hasScans)
      await books.open(session.location.path, { plays: session.isPlaying });
    tell();
  },
});

/** The job is started once, when the first scanned page is met, so that a reader who cancels it is not overruled. */
function recogniseScans(session: BookSession): void {
  let isStarted = false;
  const stop = session.headway.subscribe((headway) => {
    if (isStarted || !headway?.pagesToRecognise) return;
    isStarted = true;
    jobs
      .start('recognise', { path: session.location.path }, session.summary.metadata.title.text)
      .catch(messages.warnOf);
  });
  session.onEnd(stop);
}

function toggleOriginalPage(session: BookSession): void {
  const shown = document.querySelector('bellis-original-page');
  if (shown instanceof OriginalPageDialog) dialogs.close(shown);
  else if (session.summary.metadata.hasOriginalPages) dialogs.open(new OriginalPageDialog(session));
  else messages.say(t('Only a PDF or a scan has original pages.'));
}

/** The list is there before the dialog, so that a screen reader says its first language. */
async function openLanguages(): Promise<void> {
  scanLanguages.value = await askHost('GET scan-languages', {});
  dialogs.open(new ScanLanguagesDialog());
}

// biome-ignore format: one command to a line
addFeature({
  t,
  perBook: recogniseScans,
  commands: [
    { id: 'original-page', label: 'Show the original page…', menu: 'View', group: 1, chord: 'Ctrl+Shift+V', runInBook: toggleOriginalPage },
    { id: 'scan-languages', label: 'Languages for scans…', menu: 'Book', group: 1, run: openLanguages },
  ],
});
