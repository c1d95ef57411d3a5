/** Loads what most books need, while the reader is still choosing one. */
export async function warmUpReaders(): Promise<void> {
  await Promise.all([
    import('../../player-core/formats/daisy3/read-daisy3.ts'),
    import('../../player-core/formats/daisy202/read-daisy202.ts'),
  ]);
}
