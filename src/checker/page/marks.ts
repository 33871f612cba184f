// From the library's lines and columns to the editor's offsets.
import type { Diagnostic as Mark } from '@codemirror/lint';
import type { Line, Text } from '@codemirror/state';
import type { Diagnostic } from '../../base/diagnostic.js';
import { REACH, underline, type Span } from '../../base/underline.js';
import type { Excerpt, Position } from './excerpt.js';

/** Columns count characters, and the editor UTF-16 units. */
function offsetIn(text: string, column: number): number {
  if (!/[\ud800-\udbff]/.test(text)) return Math.min(column - 1, text.length);
  let offset = 0;
  for (let at = 1; at < column && offset < text.length; at++)
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  return offset;
}

/** The line of `doc`, and the offset in it. `undefined` for a place outside the excerpt. */
export function locate(
  doc: Text,
  excerpt: Excerpt | undefined,
  place: Position,
): { line: Line; offset: number | undefined } | undefined {
  const number = place.line - (excerpt?.firstLine ?? 1) + 1;
  if (excerpt && (number < 1 || number > doc.lines)) return undefined;
  const line = doc.line(Math.min(number, doc.lines));
  if (place.column === undefined) return { line, offset: undefined };
  const column = place.column - (excerpt?.cut.get(place.line) ?? 0);
  if (excerpt && (column < 1 || column > line.length + 1)) return undefined;
  return { line, offset: offsetIn(line.text, column) };
}

/** The tag at or before the offset, or else the line without its indentation. */
function rangeIn({ text }: Line, offset: number | undefined): [number, number] {
  const start = offset === undefined ? -1 : text.lastIndexOf('<', offset);
  if (start < 0) return [Math.max(0, text.search(/\S/)), text.length];
  return [start, Math.max(text.indexOf('>', start) + 1 || text.length, offset ?? 0)];
}

/** The name or value at fault, where that can be told. */
function spanOf(doc: Text, line: Line, offset: number | undefined, diagnostic: Diagnostic): Span {
  const at = line.from + (offset ?? 0);
  const start = Math.max(0, at - REACH.before);
  const span = underline(doc.sliceString(start, at + REACH.after), at - start, diagnostic);
  const [from, to] = span ?? rangeIn(line, offset);
  const origin = span ? start : line.from;
  return [origin + from, origin + to];
}

export function marksFor(
  doc: Text,
  excerpt: Excerpt | undefined,
  diagnostics: readonly Diagnostic[],
): Mark[] {
  return diagnostics.flatMap((diagnostic): Mark[] => {
    const { line, column, severity, message } = diagnostic;
    const found = line === undefined ? undefined : locate(doc, excerpt, { line, column });
    if (!found) return [];
    const [from, to] = spanOf(doc, found.line, found.offset, diagnostic);
    return [{ from, to, severity: severity === 'warning' ? 'warning' : 'error', message }];
  });
}
