import { type CodedMessage, wordMessage } from '../../player-core/book/coded-message.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must not reach a terminal
const CONTROLS = /[\u0000-\u0009\u000b-\u001f\u007f-\u009f]/g;

/** The exit status of a command that could not do its work. */
export const COULD_NOT = 2;

/** A result, on standard output. Text from a book cannot carry a control sequence with it. */
export function print(text: string): void {
  process.stdout.write(`${text.replace(CONTROLS, '\ufffd')}\n`);
}

export function printJson(value: unknown): void {
  const escaped = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  process.stdout.write(`${JSON.stringify(value).replace(CONTROLS, escaped)}\n`);
}

/** A message, on standard error. */
export function tell(message: string | CodedMessage): void {
  const words = typeof message === 'string' ? message : wordMessage(message);
  process.stderr.write(`${words.replace(CONTROLS, '\ufffd')}\n`);
}
