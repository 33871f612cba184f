import { isBytes } from '../base/source.js';
import type { SchemaFile } from '../grammar/compilation.js';

const COMPACT_START =
  /^(?:(?:default\s+)?namespace\b|datatypes\s|(?:element|attribute)\s[^<]*\{|(?:grammar|div)\s*\{|(?:include|external)\s*["']|[[(]|[^\s<=[]+\s*(?:[|&]?=|\[))/;
/** "<?x" in EBCDIC, as UTF-8 reads it. */
const EBCDIC_START = 'Lo\uFFFD';

/** A file's text, near enough to tell its syntax by. `undefined` if it begins as XML does. */
export function textBeforeMarkup({ content }: SchemaFile): string | undefined {
  // Dropping the zeros makes UTF-16 legible, and its byte-order mark reads as U+FFFD.
  const read = (size: number): string =>
    (isBytes(content)
      ? new TextDecoder().decode(content.subarray(0, size))
      : content.slice(0, size)
    )
      .replaceAll('\0', '')
      .replace(/^[\s\uFFFD]+/, '');
  const isXml = (text: string): boolean => text.startsWith('<') || text.startsWith(EBCDIC_START);
  if (isXml(read(64))) return undefined;
  const text = read(content.length);
  return isXml(text) ? undefined : text;
}

/** Whether a file is RELAX NG in its compact syntax rather than a DTD, by how it starts. */
export function isCompactSyntax(file: SchemaFile): boolean {
  const start = textBeforeMarkup(file)
    ?.replace(/^[ \t]*#.*/gm, '')
    .trimStart();
  return start !== undefined && (/\.rnc$/i.test(file.url ?? '') || COMPACT_START.test(start));
}
