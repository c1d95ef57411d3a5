import type { AddedBooks } from '../../../main/host-types.ts';
import { translateMessage } from '../../base/translation.ts';
import { dialogs } from '../../services/dialogs.ts';
import { causeOfKind, jobs, lastNameIn } from '../../services/jobs.ts';
import { messages } from '../../services/messages.ts';
import type { BookSession } from '../../session/book-session.ts';
import { books } from '../../session/books.ts';
import { shelf } from './shelf.ts';
import { t } from './strings.ts';

/** How many failures are named aloud. The list of jobs names them all. */
const MOST_CAUSES = 3;

/** The book that was open when a folder was last chosen. */
let startedFrom: BookSession | undefined;

/** Gives the id of the job. */
export function addFolder(path: string): Promise<string> {
  startedFrom = books.current;
  return jobs.start('add-folder', { path }, lastNameIn(path));
}

jobs.define('add-folder', {
  loadsProcessor: true,
  nameOf: ({ subject }) => t('Adding the folder {name}', { name: subject }),
  describe: (result) => [describeAdded(result), ...describeFailures(result, Infinity)].join(' '),
  /** The shelf is shown only to a reader who has not gone on to anything else. */
  async onEnd({ job, result, tell }) {
    if (!result) return tell();
    const session = books.current;
    if (session && session === startedFrom && session.state === 'paused' && dialogs.isEmpty)
      await shelf.show();
    else await shelf.load();
    tell(jobs.outcomeOf(job, describeAdded(result)));
    for (const failures of describeFailures(result, MOST_CAUSES))
      messages.warn(failures, causeOfKind('add-folder'));
  },
  open: () => shelf.show(),
});

function describeAdded({ added, known }: AddedBooks): string {
  const told = t('{count, plural, one {# book} other {# books}} added to the bookshelf.', { count: added });
  return known === 0 ? told : `${told} ${t('Already there: {count}.', { count: known })}`;
}

function describeFailures({ failures }: AddedBooks, mostCauses: number): string[] {
  if (failures.length === 0) return [];
  const causes = failures.slice(0, mostCauses).map(translateMessage).join(' ');
  return [
    t('{count, plural, one {# book} other {# books}} could not be added. {causes}', {
      count: failures.length,
      causes,
    }),
  ];
}
