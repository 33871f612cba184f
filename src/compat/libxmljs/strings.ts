// libxmljs hands its arguments to C as they are: `null` is no string at all, and the rest must be one.

/** @throws TypeError for any other value. */
export function stringOf(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw new TypeError(
    `The ${what} must be a string, not ${value === null ? 'null' : typeof value}`,
  );
}

/** `null` is no content. */
export function contentOf(value: unknown): string {
  return value === null ? '' : stringOf(value, 'content');
}
