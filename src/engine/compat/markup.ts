// How libxml2 2.9 escapes and quotes. Programs compare these strings.

export const TEXT_ESCAPES = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '\r': '&#13;' };
export const VALUE_ESCAPES = { ...TEXT_ESCAPES, '"': '&quot;', '\n': '&#10;', '\t': '&#9;' };

export function withHexReferences(text: string): string {
  return text.replace(
    /[^\0-\x7f]/gu,
    (character) => `&#x${(character.codePointAt(0) ?? 0).toString(16).toUpperCase()};`,
  );
}

/** Between whichever quotes need no escape. */
export function quoted(text: string): string {
  if (!text.includes('"')) return `"${text}"`;
  return text.includes("'") ? `"${text.replaceAll('"', '&quot;')}"` : `'${text}'`;
}
