import { isBytes } from '../base/source.js';
import type { SchemaFile } from '../grammar/compilation.js';

const COMPACT_START =
  /^(?:(?:default\s+)?namespace\b|datatypes\s|(?:element|attribute)\s[^<]*\{|(?:grammar|div)\s*\{|(?:include|external)\s*["']|\[|[^\s<=]+\s*[|&]?=)/;

/** Whether a file is RELAX NG in its compact syntax, by how it starts. */
export function isCompactSyntax({ content, url }: SchemaFile): boolean {
  const text = isBytes(content) ? new TextDecoder().decode(content) : content;
  const start = text.replace(/^[ \t\uFEFF]*#.*/gm, '').trimStart();
  return !start.startsWith('<') && (/\.rnc$/i.test(url ?? '') || COMPACT_START.test(start));
}
