import { decode } from '../encoding/decoder.js';

/** The editor shows a larger file in read-only excerpts. */
export const EDITABLE_BYTES = 4 * 2 ** 20;

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function byDepth(a: string, b: string): number {
  return a.split('/').length - b.split('/').length || a.localeCompare(b);
}

export function isGrammarFile(path: string): boolean {
  return /\.(?:dtd|xsd|rng|rnc|sch)$/i.test(path);
}

export function isCatalogFile(path: string): boolean {
  return /(?:^|[/_.-])catalog\.xml$/i.test(path);
}

/** The text of a file, or of its first `size` bytes, in whichever encoding it has. */
export async function textOf(content: Blob | string, size = Infinity): Promise<string> {
  if (typeof content === 'string') return content.slice(0, size);
  const bytes = await content.slice(0, Math.min(size, content.size)).arrayBuffer();
  const text = decode(new Uint8Array(bytes)).content;
  return typeof text === 'string' ? text : new TextDecoder().decode(text);
}

/** A blob holds text as UTF-8, so a declaration of another encoding is corrected. */
export function toBlob(text: string): Blob {
  const otherEncoding = /^(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8["'])[^"']*/i;
  return new Blob([text.replace(otherEncoding, '$1UTF-8')]);
}
