import { until } from '../../base/waiting.ts';
import { dialogs } from '../../services/dialogs.ts';
import { askStore } from '../../services/store-client.ts';
import type { BookMarks } from './book-marks.ts';
import { t } from './strings.ts';

/** Offers the place and marks of a book that may be the same as this one. It is asked again at each opening, until the reader answers. */
export async function offerSimilarMarks(marks: BookMarks): Promise<void> {
  const { session } = marks;
  const offers = await askStore('POST store/marks/similar', { book: session.summary.identity });
  const [offer] = offers;
  if (!offer) return;
  await until(() => session.hasEnded || (dialogs.isEmpty && !session.isPlaying));
  if (session.hasEnded) return;
  const count = offer.marks.length;
  const details = [
    t('This may be the same book as {title}, but Bellis cannot be sure.', { title: offer.title }),
    count > 0 && t('That one has {count, plural, one {# mark} other {# marks}}.', { count }),
    offer.lastMark && t('You can go on from where you stopped in it.'),
    offer.areUnchecked && t('Its marks were saved without their words, so they may land a little off.'),
  ];
  const answer = await dialogs.ask({
    question: t('Copy the place and marks of a similar book?'),
    detail: details.filter(Boolean).join(' '),
    answers: { later: t('Not now'), no: t('No'), copy: t('Copy them') },
    owner: session,
  });
  if (answer === 'no')
    await session.record.change({ kind: 'considered', records: offers.map(({ id }) => id) });
  if (answer !== 'copy') return;
  if (offer.lastMark) {
    await session.record.change({ kind: 'last-mark', point: offer.lastMark });
    await session.send({ kind: 'go', to: { kind: 'position', position: offer.lastMark } });
  }
  if (count > 0)
    await marks.put(offer.marks, t('{count, plural, one {# mark} other {# marks}} imported', { count }));
  await session.record.change({ kind: 'considered', records: [offer.id] });
}
