// What console.log shows of nodes and views in Node.

/** The key of the method that Node's `util.inspect` calls. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** `util.inspect`, as it is passed to that method. */
export type Inspect = (value: unknown, options: unknown) => string;

const LONGEST = 60;

/** The start of `text` in quotes, with nothing that a terminal would obey. */
export function excerpt(text: string): string {
  const shown = JSON.stringify(text.slice(0, LONGEST)) + (text.length > LONGEST ? '…' : '');
  return printable(shown);
}

export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
