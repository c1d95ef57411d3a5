import { decodeXML } from 'entities/decode';
import { coded, wordMessage } from '../../book/coded-message.ts';
import type { ListedChapter, Listing } from './listing.ts';

/** M3U, PLS, Windows Media and XSPF playlists. The titles in them are mostly made up from the tags, and are left aside. */
export function readPlaylist(text: string, file: string): Listing {
  const all = (pattern: RegExp): RegExpExecArray[] => [...text.matchAll(pattern)];
  const uris = /\.pls$/i.test(file)
    ? all(/^[ \t]*file(\d+)[ \t]*=(.*)$/gim)
        .sort((one, other) => Number(one[1]) - Number(other[1]))
        .map(([, , uri = '']) => uri)
    : /\.(wpl|xspf)$/i.test(file)
      ? all(/<media\s[^<>]*?src="([^"]*)"|<location>([^<]*)/gi).map(([, source, location]) =>
          decodeXML(source ?? location ?? ''),
        )
      : text
          .split('\n')
          .filter(
            (line) => !/^\s*#(EXT|PLAYLIST|\s|$)/i.test(line) && !/^\s*#(?!.*\.\w{2,4}\s*$)/.test(line),
          );
  return {
    tracks: uris.flatMap((uri) => (uri.trim() ? { uri: uri.trim() } : [])),
    chapters: [],
    title: /^#PLAYLIST:(.*)$/im.exec(text)?.[1]?.trim(),
  };
}

/** A cue sheet counts in the frames of a compact disc. */
const FRAMES_A_SECOND = 75;

/** Each track is a chapter, which starts at its index 1 in the file last named. */
export function readCueSheet(text: string): Listing {
  const tracks: { uri: string }[] = [];
  const entries: { number: number; title?: string; start?: Pick<ListedChapter, 'uri' | 'begin'> }[] = [];
  const whole: { title?: string; performer?: string } = {};
  for (const line of text.replaceAll('\0', '').split('\n')) {
    const [command = '', ...words] = line.trim().split(/\s+/);
    const rest = words.join(' ');
    const value = /^"(.*)"/.exec(rest)?.[1] ?? rest;
    const entry = entries.at(-1);
    switch (command.toUpperCase()) {
      case 'FILE':
        tracks.push({
          uri: /"(.*)"/.exec(line)?.[1] ?? rest.replace(/ (wave|mp[34]|aiff|binary|flac)$/i, ''),
        });
        break;
      case 'TRACK':
        entries.push({ number: Number.parseInt(rest, 10) || entries.length + 1 });
        break;
      case 'TITLE':
        (entry ?? whole).title = value;
        break;
      case 'PERFORMER':
        if (!entry) whole.performer = value;
        break;
      case 'INDEX': {
        const [, index, hours = 0, minutes, seconds, frames] =
          /^(\d+) (?:(\d+):)?(\d+):(\d+)[:.](\d+)$/.exec(rest) ?? [];
        const begin =
          (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds) + Number(frames) / FRAMES_A_SECOND;
        if (entry && index && (Number(index) === 1 || !entry.start))
          entry.start = { uri: tracks.at(-1)?.uri ?? '', begin };
      }
    }
  }
  return {
    tracks,
    chapters: entries.flatMap(({ number, title, start }) => {
      if (!start) return [];
      const codedTitle = coded('Track {number}', { number });
      return title ? { ...start, title } : { ...start, title: wordMessage(codedTitle), codedTitle };
    }),
    title: whole.title,
    authors: whole.performer ? [whole.performer] : undefined,
  };
}
