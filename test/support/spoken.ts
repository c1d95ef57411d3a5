import { resolve } from 'node:path';
import { openIdentified } from '../../main/files/identified-book.ts';
import { spokenPartOf } from '../../player-core/text/utterance.ts';
import { type FileSet, writeFiles } from './folders.ts';

/** The lists, tables, notes and formulas of a text in brief, such as "ul(li(One) li(Two))". */
function outlineOf(node): string {
  if (typeof node === 'string') return node;
  if (node.hidden) return '';
  const spans = ['colspan', 'rowspan'].flatMap((name) =>
    node.attributes[name] ? `:${name}=${node.attributes[name]}` : [],
  );
  const name =
    node.meaning ??
    (node.math || /^(ul|li|table|tr|t[dh]|aside|h\d)$/.test(node.tag) ? node.tag + spans.join('') : '');
  const inside = node.children.map(outlineOf).join('').replace(/\s+/g, ' ');
  if (name) return ` ${name}(${inside.trim()})`;
  return node.tag === 'p' ? ` ${inside}` : node.tag === 'div' ? inside.trim() : inside;
}

/** What the synthetic voice is given for each phrase, and where each heading and page leads. */
export async function read(files: FileSet, name = '') {
  const { finder } = await openIdentified(resolve(writeFiles(files), name));
  const { timeline, text } = finder.locator;
  const { book } = timeline;
  const spokenAt = async (ref: string) =>
    (await text.speechOf(ref)).utterances
      .map((one) => spokenPartOf(one.text).text)
      .join('|')
      .replace(/\s+/g, ' ')
      .trim();
  const spoken: string[] = [];
  const languages: string[] = [];
  for (const index of book.spine.keys())
    for (const phrase of (await timeline.section(index)).phrases) {
      spoken.push(await spokenAt(phrase.text));
      languages.push((await text.speechOf(phrase.text)).utterances.map(({ language }) => language).join('|'));
    }
  await book.catchUp?.();
  const entries = (list) =>
    Promise.all(
      list.map(
        async ({ level = 1, label, ref }) =>
          `${'>'.repeat(level - 1)}${label.text}: ${await spokenAt((await timeline.placeOf(ref)).phrase.text)}`,
      ),
    );
  return {
    book,
    finder,
    languages,
    outline: async (path = book.texts[0]) => outlineOf((await book.readText(path)).root),
    spoken,
    headings: await entries(book.navigation.headings),
    pages: await entries(book.navigation.pages),
    skippables: book.skippables.map(({ id }) => id),
  };
}
