// Several encodings are read as the supersets that Windows made of them, as in browsers. Other XML
// parsers go by the name, so what is saved keeps to the standard that its label names.

export interface Standard {
  /** Whether it has a code of the superset, whose bytes are given as one big-endian number. */
  has(code: number): boolean;
  /** What we read from those of its codes that Java or iconv reads as another character. */
  readonly disputed: string;
}

/** `ranges` lists codes in hexadecimal, as in `a1-a5 b0`. */
function among(ranges: string): (code: number) => boolean {
  const bounds = ranges.split(' ').map((range) => range.split('-').map((n) => parseInt(n, 16)));
  return (code) => bounds.some(([first = 0, last = first]) => code >= first && code <= last);
}

const hasHighTrail = (code: number): boolean => (code & 0xff) > 0xa0;
const isInGb2312 = among('a1a1-a1fe a2b1-a2e2 a2e5-a6d8 a7a1-a8ba a8c5-a9ef b0a1-f7fe');
const isNewInGb18030 = among('a2e3 a6d9-a6df a6ec-a6ed a6f3 a8bc a8bf a989-a995 fe50-fea0');
const JIS_DISPUTED = '\u2015\uff5e\u2225\uff0d\uffe0\uffe1\uffe2';

/** The encoding as `encodingName` spells it, the labels that mean the standard, and the standard. */
const STANDARDS: readonly (readonly [string, RegExp, Standard])[] = [
  ['shift_jis', /jis|kanji/i, { has: among('a1-df 8140-84be 889f-eaa4'), disputed: JIS_DISPUTED }],
  [
    'euc-jp',
    /./,
    { has: among('8ea1-8edf a1a1-a8c0 b0a1-f4a6 8fa2af-8fede3'), disputed: JIS_DISPUTED },
  ],
  ['iso-2022-jp', /./, { has: among('2121-2840 3021-7426'), disputed: JIS_DISPUTED }],
  ['gbk', /gbk|936/i, { has: (code) => !isNewInGb18030(code), disputed: '\u2295' }],
  ['gbk', /./, { has: (code) => hasHighTrail(code) && isInGb2312(code), disputed: '\xb7\u2014' }],
  [
    'big5',
    /big/i,
    {
      has: among('a140-a3bf a440-c67e c940-f9d5'),
      disputed:
        '\u2027\ufe51\u2574\xaf\uffe3\u02cd\uff5e\u2295\u2299\uff0f\uff3c\u2215\ufe68\uffe5\uffe0\uffe1',
    },
  ],
  [
    'euc-kr',
    /^(?!.*949|uhc)/i,
    { has: (code) => hasHighTrail(code) && code > 0xa100, disputed: '' },
  ],
  ['windows-874', /tis/i, { has: among('a1-fb'), disputed: '' }],
];

/** `undefined` if `label` means all that is read as the encoding `name`. */
export function standardOf(name: string, label: string): Standard | undefined {
  return STANDARDS.find(([each, labels]) => each === name && labels.test(label))?.[2];
}

/** The disputed characters of an encoding that an input in it held. `utf8` is that input, decoded. */
export function disputedIn(name: string, utf8: Uint8Array): string {
  const all = STANDARDS.map(([each, , { disputed }]) => (each === name ? disputed : '')).join('');
  if (all === '') return '';
  return [...new Set(new TextDecoder().decode(utf8).match(new RegExp(`[${all}]`, 'g')))].join('');
}
