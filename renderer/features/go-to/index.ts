import { dialogs } from '../../services/dialogs.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { addFeature, sends } from '../feature.ts';
import { GoToPageDialog, GoToTimeDialog } from './go-to-dialogs.ts';
import { ListsDialog } from './lists-dialog.ts';
import { t } from './strings.ts';

async function askAboutLink(url: string, session: BookSession): Promise<void> {
  // The address is shown as the browser will read it, so that look-alike letters and hidden characters stand out.
  const address = URL.parse(url)?.href;
  if (!address) return messages.say(t('This link is not a valid address.'));
  const answer = await dialogs.ask({
    question: t('Open this link outside Bellis?'),
    detail: address,
    answers: { cancel: t('Cancel'), open: t('Open the link') },
    owner: session,
  });
  if (answer === 'open') window.open(address, '_blank', 'noopener,noreferrer');
}

function watchForLinks(session: BookSession): void {
  session.listen((event) => {
    if (event.kind === 'notice' && event.notice.kind === 'external-link')
      void askAboutLink(event.notice.url, session);
  });
}

// biome-ignore format: one command to a line
addFeature({
  t,
  perBook: watchForLinks,
  commands: [
    { id: 'where-am-i', label: 'Where am I?', menu: 'Go', group: 1, chord: 'Ctrl+I', ...sends({ kind: 'where-am-i' }) },
    { id: 'go-to-page', label: 'Go to a page…', menu: 'Go', group: 3, chord: 'Ctrl+G', runInBook: (session) => dialogs.open(new GoToPageDialog(session)) },
    { id: 'go-to-time', label: 'Go to a time or percentage…', menu: 'Go', group: 3, chord: 'Ctrl+Shift+G', runInBook: (session) => dialogs.open(new GoToTimeDialog(session)) },
    { id: 'lists', label: 'Lists of headings, pages and more…', menu: 'Go', group: 3, chord: 'Ctrl+Shift+L', runInBook: (session) => dialogs.open(new ListsDialog(session)) },
    { id: 'start', label: 'Start of the book', menu: 'Go', group: 3, chord: 'Shift+F4', plainKey: 'Ctrl+Home', ...sends({ kind: 'go', to: { kind: 'start' } }) },
    { id: 'end', label: 'End of the book', menu: 'Go', group: 3, chord: 'F4', plainKey: 'Ctrl+End', ...sends({ kind: 'go', to: { kind: 'end' } }) },
    { id: 'follow-link', label: 'Follow the link, or read the note', menu: 'Go', group: 4, chord: 'Ctrl+L', plainKey: 'L', ...sends({ kind: 'follow-link' }) },
    { id: 'back', label: 'Back', menu: 'Go', group: 4, chord: 'Ctrl+Shift+7', plainKey: 'Alt+Left', ...sends({ kind: 'retrace', direction: -1 }) },
    { id: 'forward', label: 'Forward', menu: 'Go', group: 4, chord: 'Ctrl+Shift+9', plainKey: 'Alt+Right', ...sends({ kind: 'retrace', direction: 1 }) },
  ],
});
