// This folder handles text: decoding, positions, paths, edits to JSON and errors about input.
// It knows nothing of packages or SDKs.
/** The text of a file as people save them: UTF-8, or UTF-16 with a byte-order mark. Bad bytes become U+FFFD. */
export function decodeText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8') return stripByteOrderMark(bytes.toString('utf8'));
  const units = bytes.subarray(2, bytes.length - (bytes.length % 2));
  return (encoding === 'utf-16le' ? units : Buffer.from(units).swap16()).toString('utf16le');
}

export function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
}

export function stripByteOrderMark(text: string): string {
  return text.startsWith('\uFEFF') ? text.slice(1) : text;
}
