// The encodings that are read from a table, because TextDecoder differs between platforms on them.

/** Stands in a table for bytes that mean nothing. */
export const UNMAPPED = 0xffff;

const ISO_8859_16 =
  '\u00a0ĄąŁ€„Š§š©Ș«Ź\u00adźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ';
/** From 0x80. Node 20's TextDecoder reads these as ISO-8859-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SUPERSETS: Record<string, string> = {
  'iso-8859-9': 'windows-1254',
  'iso-8859-11': 'windows-874',
};

const tables = new Map<string, Uint16Array>();

function cached(name: string, make: () => Uint16Array): Uint16Array {
  const table = tables.get(name) ?? make();
  tables.set(name, table);
  return table;
}

function mapped(text: string): number {
  const code = text.charCodeAt(0);
  return text.length !== 1 || code === 0xfffd ? UNMAPPED : code;
}

function highByte(name: string): (byte: number) => number {
  if (name === 'us-ascii') return () => UNMAPPED;
  if (name === 'iso-8859-1') return (byte) => byte;
  if (name === 'windows-1252')
    return (byte) => (byte < 0xa0 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte);
  if (name === 'iso-8859-16')
    return (byte) => (byte < 0xa0 ? byte : ISO_8859_16.charCodeAt(byte - 0xa0));
  const decoder = new TextDecoder(SUPERSETS[name] ?? name);
  return (byte) => {
    if (byte < 0xa0 && name.startsWith('iso-')) return byte;
    const code = mapped(decoder.decode(Uint8Array.of(byte)));
    // ICU gives the holes of the Thai code page private-use characters.
    return code >= 0xf8c1 && code <= 0xf8c8 ? UNMAPPED : code;
  };
}

/** The character of each of the 256 bytes. */
export function singleByteTable(name: string): Uint16Array {
  return cached(name, () => {
    const high = highByte(name);
    return Uint16Array.from({ length: 256 }, (_, byte) => (byte < 0x80 ? byte : high(byte)));
  });
}

/**
 * The character of each pair of bytes, at `lead << 8 | trail`, in EUC-KR as Windows extends it. Node
 * misreads the extension, which holds the Hangul syllables that KS X 1001 lacks, in their order.
 */
export function koreanTable(): Uint16Array {
  return cached('euc-kr', () => {
    const table = new Uint16Array(0x10000).fill(UNMAPPED);
    const decoder = new TextDecoder('euc-kr');
    for (let lead = 0xa1; lead <= 0xfe; lead++) {
      for (let trail = 0xa1; trail <= 0xfe; trail++) {
        table[(lead << 8) | trail] = mapped(decoder.decode(Uint8Array.of(lead, trail)));
      }
    }
    table.set([0x20ac, 0xae], 0xa2e6);
    const standard = new Set(table);
    let syllable = 0xac00;
    for (let pair = 0x8141; pair <= 0xc652; pair++) {
      const trail = pair & 0xff;
      const isLetter = (trail >= 0x41 && trail <= 0x5a) || (trail >= 0x61 && trail <= 0x7a);
      if (!isLetter && (trail < 0x81 || trail > (pair < 0xa100 ? 0xfe : 0xa0))) continue;
      while (standard.has(syllable)) syllable++;
      table[pair] = syllable++;
    }
    return table;
  });
}
