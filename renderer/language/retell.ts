import { messageOf } from '../../player-core/book/book-error.ts';
import catalogue from './catalogue.json';
import { language, t, type Wording } from './wording.ts';

/** The core and the host word their errors in English, which the command line needs. These are their forms. */
const FORMS: readonly Wording[] = [
  '{file} is missing from this book.',
  '{file} cannot be read: {cause}.',
  '{file} cannot be written: {cause}.',
  '{file} is damaged: {cause}.',
  'Bellis cannot read {file}: {cause}.',
  'Bellis cannot save in {file}: {cause}.',
  '{file} is not a DAISY book: it holds no package file (.opf) and no ncc.html.',
  '{file} holds the marks of another book, {title}. Nothing was imported.',
  'The mark at {place} cannot be found in this book. It is kept all the same.',
];

/** A message in the reader's language. Any part of it that the catalogue lacks stays in English. */
export function retell(problem: unknown): string {
  const message = messageOf(problem);
  if (language() === 'en') return message;
  for (const form of FORMS) {
    const pattern = form.replace(/[.()]/g, '\\$&').replace(/\{(\w+)\}/g, '(?<$1>.+?)');
    const values = new RegExp(`^${pattern}$`, 's').exec(message)?.groups;
    if (values) return t(form, { ...values, cause: retell(values.cause ?? '') });
  }
  return Object.hasOwn(catalogue, message) && !message.includes('{') ? t(message as Wording) : message;
}
