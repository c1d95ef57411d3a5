import { books } from '../../session/books.ts';
import './check.css';
import { html, nothing } from 'lit';
import type { CheckDepthName } from '../../../main/host-types.ts';
import { dialogs } from '../../services/dialogs.ts';
import { jobs } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import { focusPane, isSidePaneShown } from '../../services/panes.ts';
import type { BookSession } from '../../session/book-session.ts';
import { viewsDrawn } from '../../ui/view.ts';
import { addFeature, sends, view } from '../feature.ts';
import { BookCheck } from './book-check.ts';
import { CheckPane } from './check-pane.ts';
import { checkFolder } from './folder-check.ts';
import { InspectorDialog } from './inspector-dialog.ts';
import { SaveReportDialog } from './save-report-dialog.ts';
import { t } from './strings.ts';

/** While the narrator reads, a running check does not get the focus, since its first finding would be spoken on arrival. */
async function togglePane(session: BookSession, check: BookCheck): Promise<void> {
  const isShown = !isSidePaneShown.value;
  isSidePaneShown.value = isShown;
  const mustWait = isShown && session.isPlaying && (check.isRunning || !check.result.value);
  if (!mustWait) void viewsDrawn().then(() => focusPane(isShown ? 'check' : 'reading'));
  if (isShown && !check.result.value && !check.isRunning) await check.run('listening');
}

async function checkAgain(session: BookSession, check: BookCheck, depth: CheckDepthName): Promise<void> {
  await Promise.all([check.run(depth), isSidePaneShown.value || togglePane(session, check)]);
}

/** The check of the open book comes first, since the pane's button is for that. Then comes the newest check of a folder. */
async function cancelCheck(): Promise<void> {
  const ofBooks = jobs.underWay('check-book');
  const ofOpenBook = ofBooks.find(({ input }) => input.path === books.current?.location.path);
  const job = ofOpenBook ?? [...ofBooks, ...jobs.underWay('check-folder')].at(-1);
  if (job) await jobs.cancel(job.id);
  else messages.say(t('No check is running.'));
}

async function inspect(session: BookSession, check: BookCheck): Promise<void> {
  dialogs.open(new InspectorDialog(session, await session.player.inspect(), await check.metadata()));
}

function saveReport(session: BookSession, check: BookCheck): void {
  if (check.result.value) dialogs.open(new SaveReportDialog(session, check));
  else messages.say(check.summary);
}

function prepareCheck(session: BookSession): BookCheck {
  isSidePaneShown.value = false;
  return new BookCheck(session);
}

// biome-ignore format: one command to a line
addFeature({
  t,
  perBook: prepareCheck,
  commands: [
    { id: 'check', label: 'Show or hide the check', menu: 'Check', group: 1, chord: 'Ctrl+Shift+X', runInBook: togglePane },
    { id: 'check-again', label: 'Check again', menu: 'Check', group: 1, runInBook: (session, check) => checkAgain(session, check, 'listening') },
    { id: 'check-quickly', label: 'Check without listening', menu: 'Check', group: 1, runInBook: (session, check) => checkAgain(session, check, 'rules') },
    { id: 'check-narration', label: 'Check the narration against the text', menu: 'Check', group: 1, runInBook: (session, check) => checkAgain(session, check, 'narration') },
    { id: 'check-folder', label: 'Check a folder of books…', menu: 'Check', group: 1, run: checkFolder },
    { id: 'cancel-check', label: 'Cancel the check', menu: 'Check', group: 1, run: cancelCheck },
    { id: 'spot-check-headings', label: 'Spot-check the headings', menu: 'Check', group: 2, chord: 'F12', ...sends({ kind: 'spot-check', unit: 'heading' }) },
    { id: 'spot-check-pages', label: 'Spot-check the pages', menu: 'Check', group: 2, chord: 'Shift+F12', ...sends({ kind: 'spot-check', unit: 'page' }) },
    { id: 'inspect', label: 'Inspector…', menu: 'Check', group: 2, chord: 'Ctrl+F12', runInBook: inspect },
    { id: 'save-report', label: 'Save the report…', menu: 'Check', group: 3, runInBook: saveReport },
  ],
  bookPanes: {
    'after-reading': (_, check) =>
      isSidePaneShown.value
        ? html`<aside class="check-pane" data-pane="check" aria-labelledby="bellis-check-title">${view(CheckPane, check)}</aside>`
        : nothing,
  },
});
