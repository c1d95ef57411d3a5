import type { Direction, Unit } from './player-command.ts';

/** Something that the reader should be told. */
export type Notice =
  /** `goesOnAt` is the heading under which reading goes on, if it goes on: empty where there is none. */
  | { readonly kind: 'problem'; readonly message: string; readonly goesOnAt: string | undefined }
  | { readonly kind: 'no-audio' }
  | { readonly kind: 'end-of-book' }
  | { readonly kind: 'no-further'; readonly unit: Unit; readonly direction: Direction }
  | { readonly kind: 'no-such-place' }
  | { readonly kind: 'failure'; readonly message: string };

export function describeProblem({ message, goesOnAt }: Extract<Notice, { kind: 'problem' }>): string {
  if (goesOnAt === undefined) return message;
  if (goesOnAt === '') return `${message} Reading goes on after it.`;
  return `${message} Reading goes on at ${goesOnAt}${/[.!?]$/.test(goesOnAt) ? '' : '.'}`;
}
