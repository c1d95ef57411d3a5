/**
 * A message for the reader as plain data, so that it can cross threads and be worded where it is shown.
 * The code is the English form, in which `{name}` stands for a value. The window's catalogue translates it.
 */
export interface CodedMessage {
  readonly code: string;
  readonly values?: MessageValues | undefined;
}

export interface MessageValues {
  readonly [name: string]: string | number | CodedMessage;
}

/** The code must be a string literal, since a test reads the source to see that each one is translated. */
export function coded(code: string, values?: MessageValues): CodedMessage {
  return values ? { code, values } : { code };
}

/** Puts a message into words. `formOf` gives the form of a code in the reader's language. */
export function wordMessage(
  { code, values }: CodedMessage,
  formOf: (code: string) => string = (english) => english,
): string {
  return formOf(code).replace(/\{(\w+)\}/g, (blank, name: string) => {
    const value = values?.[name] ?? blank;
    return typeof value === 'object' ? wordMessage(value, formOf) : String(value);
  });
}

/** An error that is fit to show to the reader. Its `message` is in English. */
export class CodedError extends Error {
  constructor(readonly coded: CodedMessage) {
    super(wordMessage(coded));
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The words of an error from a library or the system stand as their own code, and stay untranslated. */
export function codedMessageOf(error: unknown): CodedMessage {
  return error instanceof CodedError ? error.coded : { code: messageOf(error) };
}
