/** The compiler's trees take about forty times the space of their text. Up to this much, it holds them all at once. */
const HELD_TEXT = 8 * 2 ** 20;
/** A batch has at least this much of both, so that its files are parsed side by side and repay a request. */
const BATCH = { text: 2 ** 19, files: 50 };

/** Whether some files are more than the compiler should hold at once, and can be split. */
export function areTooManyToHold(files: readonly { text: string }[]): boolean {
  return files.length > BATCH.files && files.reduce((sum, { text }) => sum + text.length, 0) > HELD_TEXT;
}

export function batchesOf<File extends { text: string }>(files: readonly File[]): File[][] {
  const batches: File[][] = [];
  let [batch, size]: [File[], number] = [[], 0];
  for (const file of files) {
    if (batch.length >= BATCH.files && size >= BATCH.text) [batch, size] = [[], 0];
    if (batch.push(file) === 1) batches.push(batch);
    size += file.text.length;
  }
  return batches;
}
