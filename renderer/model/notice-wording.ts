import { describeProblem, type Notice } from '../../player-core/playback/notice.ts';

export function wordNotice(notice: Notice): string {
  switch (notice.kind) {
    case 'problem':
      return describeProblem(notice);
    case 'failure':
      return `Reading stopped because of a fault in Bellis: ${notice.message}`;
    case 'no-audio':
      return 'This book has no recorded audio. You can move through its text by phrase, heading and page.';
    case 'end-of-book':
      return 'End of the book.';
    case 'no-further':
      return `No ${notice.direction > 0 ? 'next' : 'previous'} ${notice.unit.kind}.`;
    case 'no-such-place':
      return 'That place cannot be found in this book.';
  }
}
