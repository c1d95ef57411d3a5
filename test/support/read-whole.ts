import { locateBook } from '../../main/files/locate-book.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import type { BookFiles } from '../../player-core/book/book-files.ts';
import { openBook } from '../../player-core/formats/open-book.ts';
import { TimeMap } from '../../player-core/playback/time-map.ts';
import { Timeline } from '../../player-core/playback/timeline.ts';
import { BookText } from '../../player-core/text/book-text.ts';

/** All that `info` and `timeline` print, with the words and the first samples of each phrase besides. */
export async function readWhole(source: string | { files: BookFiles; mainFile: string }) {
  const { files, mainFile } = typeof source === 'string' ? await locateBook(source) : source;
  const book = await openBook(files, mainFile);
  const timeline = new Timeline(book);
  const audio = new AudioLibrary(book.files);
  const text = new BookText(book);
  const phrases = [];
  for (const index of book.spine.keys()) {
    const section = await timeline.section(index);
    if (section.problem) throw section.problem;
    for (const { ref, text: textRef, clips } of section.phrases) {
      const file = clips[0] && (await audio.open(clips[0].src));
      const samples = await file?.read(Math.round(clips[0].begin * file.sampleRate), 20);
      phrases.push({
        ref,
        textRef,
        clips,
        words: await text.wordsOf(textRef ?? ''),
        samples: [...(samples ?? [])].map((sample) => Math.round(sample * 1000)),
      });
    }
  }
  const { uid, title, authors, language } = book.metadata;
  const entry = ({ label, ref, level }) => [label.text, ref, level];
  const content = {
    ...{ uid, title: title.text, authors, language, phrases },
    duration: await new TimeMap(timeline, audio).measure(),
    headings: book.navigation.headings.map(entry),
    pages: book.navigation.pages.map(entry),
    skippables: book.skippables.map(({ id, onByDefault }) => [id, onByDefault]),
  };
  return {
    content,
    book,
    rules: [...new Set(book.findings.map(({ rule }) => rule))],
    errors: book.findings.filter(({ severity }) => severity === 'error'),
  };
}
