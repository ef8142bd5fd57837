export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** From a byte-order mark or, without one, from the zero bytes that UTF-16 puts beside each ASCII character. */
export function detectEncoding(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const sample = head.subarray(0, 2048);
  const zeros = [0, 0];
  sample.forEach((byte, at) => {
    if (byte === 0) zeros[at % 2]++;
  });
  if (zeros[1] > sample.length / 4 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  return zeros[0] > sample.length / 4 && zeros[1] < zeros[0] / 4 ? 'utf-16be' : 'utf-8';
}

/** Bytes that are not UTF-8 are taken as the western Windows code page. The byte-order mark is dropped. */
export function decodeText(bytes: Uint8Array, encoding: Encoding): string {
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    // Legacy text is hardly ever valid UTF-8 by chance, so where most of it is, the rest is stray bytes.
    const lenient = new TextDecoder().decode(bytes);
    const [strays, others] = [/\ufffd/g, /[^\p{ASCII}\ufffd]/gu].map((pattern) => lenient.match(pattern)?.length ?? 0);
    return others >= 2 * strays ? lenient : decodeLegacy(bytes, 'windows-1252');
  }
}

export function isUnicode(bytes: Uint8Array): boolean {
  return detectEncoding(bytes) !== 'utf-8' || !new TextDecoder().decode(bytes).includes('\ufffd');
}

/** As a stream, since otherwise Node 20 takes the western code page for Latin-1. */
function decodeLegacy(bytes: Uint8Array, codePage: string): string {
  return new TextDecoder(codePage).decode(bytes, { stream: true });
}

const OTHER_CODE_PAGES = [
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'windows-1257',
  'macintosh',
  'ibm866',
  'shift_jis',
  'gbk',
  'euc-kr',
];

/** What a decoded name may really be: itself, with its accents stored the other way, or from another code page. */
export const RESPELLINGS: readonly ((text: string) => string)[] = [
  (text) => text,
  ...['NFC', 'NFD'].map((form) => (text: string) => text.normalize(form)),
  ...OTHER_CODE_PAGES.map((codePage) => (text: string) => {
    const western = decodeLegacy(
      Uint8Array.from({ length: 256 }, (_, byte) => byte),
      'windows-1252',
    );
    return decodeLegacy(
      Uint8Array.from(text, (letter) => western.indexOf(letter)),
      codePage,
    );
  }),
];

/** How many of the bytes are whole lines. A carriage return at the very end may still have a line feed coming. */
export function wholeLinesLength(bytes: Uint8Array, encoding: Encoding): number {
  const width = encoding === 'utf-8' ? 1 : 2;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const last = bytes.length - (bytes.length % width) - width;
  for (let at = last; at >= 0; at -= width) {
    const unit = width === 1 ? bytes[at] : view.getUint16(at, encoding === 'utf-16le');
    if (unit === 0x0a || (unit === 0x0d && at < last)) return at + width;
  }
  return 0;
}
