export type WhiteSpace = 'preserve' | 'replace' | 'collapse';

const UNCOLLAPSED = /[\t\n\r]|^ | (?: |$)/;

/** Without whitespace at its ends, and with one space for each run of it inside. */
export function collapse(text: string): string {
  if (!UNCOLLAPSED.test(text)) return text;
  const spaced = text.replace(/[ \t\n\r]+/g, ' ');
  return spaced.slice(spaced.startsWith(' ') ? 1 : 0, spaced.endsWith(' ') ? -1 : undefined);
}

export function normalize(text: string, whiteSpace: WhiteSpace): string {
  if (whiteSpace === 'collapse') return collapse(text);
  return whiteSpace === 'replace' ? text.replace(/[\t\n\r]/g, ' ') : text;
}

/** The pieces that whitespace separates. */
export function tokensOf(text: string): string[] {
  const collapsed = collapse(text);
  return collapsed === '' ? [] : collapsed.split(' ');
}
