import { TEXT_ESCAPES } from '../../engine/compat/markup.js';

/** Any value, as the bindings turn it into a C string. */
export function asText(value: unknown): string {
  return typeof value === 'string' ? value : String(value);
}

const REFERENCES: Record<string, string> = { ...TEXT_ESCAPES, '"': '&quot;' };

/** As xmlEncodeSpecialChars. */
export function escapeText(text: string): string {
  return text.replace(/[<>&"\r]/g, (mark) => REFERENCES[mark] ?? mark);
}
