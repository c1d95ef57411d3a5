import type { AudioFile } from '../../player-core/audio/audio-file.ts';
import { AudioLibrary } from '../../player-core/audio/audio-library.ts';
import { clipToWav } from '../../player-core/audio/clip-to-wav.ts';
import type { G726Coding } from '../../player-core/audio/g726-decoder.ts';
import { openG726 } from '../../player-core/audio/g726-file.ts';
import { asBookError } from '../../player-core/book/book-error.ts';
import { type BookFiles, sourceOf } from '../../player-core/book/book-files.ts';
import { type CodedMessage, coded } from '../../player-core/book/coded-message.ts';
import type { AudioNote } from '../../player-core/store/book-record.ts';
import type { RecordChange } from '../../player-core/store/record-change.ts';
import { digest, type Store } from '../store/store.ts';

/** The recordings of marks. One that the store cannot take stays in memory, to be exported or saved later. */
export class AudioNotes {
  private readonly unsaved = new Map<string, Uint8Array>();

  constructor(
    private readonly store: Store,
    private readonly onUnsaved: (error: unknown) => void,
  ) {}

  /** Rejects with a BookError, and keeps nothing, if the bytes are no audio that Bellis plays. */
  async keep(
    bytes: Uint8Array,
    clip: Pick<AudioNote, 'src' | 'begin' | 'end'>,
    g726?: G726Coding,
  ): Promise<AudioNote> {
    const file = await decode(bytes, clip.src, g726);
    const length = (await file.length()) / file.sampleRate;
    const seconds = Math.max(0, Math.min(clip.end ?? length, length) - clip.begin);
    await this.store.keepAudio(bytes).catch((error: unknown) => {
      this.unsaved.set(digest(bytes), bytes);
      this.onUnsaved(error);
    });
    return { ...clip, src: digest(bytes), g726, seconds };
  }

  /** Saves the recordings that these changes need and that are still in memory, so that no stored mark lacks its sound. */
  async saveAudioOf(changes: readonly RecordChange[]): Promise<void> {
    for (const change of changes) {
      const bytes = change.kind === 'put-mark' && this.unsaved.get(change.mark.audio?.src ?? '');
      if (bytes) this.unsaved.delete(await this.store.keepAudio(bytes));
    }
  }

  /** A note whose audio is not there, or cannot be played, keeps its name so that it is exported again. */
  async take(
    from: BookFiles,
    note: AudioNote,
    g726: G726Coding,
    warn: (message: CodedMessage) => void,
  ): Promise<AudioNote> {
    try {
      return await this.keep(await from.read(note.src), note, /\.726$/i.test(note.src) ? g726 : undefined);
    } catch (error) {
      const { kind, coded: other } = asBookError(error);
      const fault =
        kind === 'missing' ? coded('{file} is not beside the bookmark file.', { file: note.src }) : other;
      warn(coded('{fault} Its mark is kept without the sound.', { fault }));
      return { ...note, missing: true };
    }
  }

  async toWav(note: AudioNote): Promise<Uint8Array> {
    const bytes = this.unsaved.get(note.src) ?? (await this.store.audioNotes.read(note.src));
    return clipToWav(await decode(bytes, note.src, note.g726), note);
  }
}

async function decode(bytes: Uint8Array, name: string, g726: G726Coding | undefined): Promise<AudioFile> {
  if (g726) return openG726(bytes, g726);
  return new AudioLibrary({ open: async () => sourceOf(bytes) }).open(name);
}
