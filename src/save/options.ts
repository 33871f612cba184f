export interface SaveOptions {
  /**
   * Lays elements out with this many spaces for each level, or with a tab. Mixed content and
   * `xml:space="preserve"` stay as they are. Without it, or with 0, all whitespace does.
   */
  indent?: number | 'tab' | '\t' | undefined;
  /** The line end. Default: `'\n'`. */
  eol?: '\n' | '\r\n' | '\r' | undefined;
  /**
   * Whether to write the XML declaration, or for HTML to add a missing `<meta charset>`. Default: as
   * parsed, and always where the encoding could not be told without it.
   */
  declaration?: boolean | undefined;
}

export interface ByteOptions extends SaveOptions {
  /** Default: the document's own, and UTF-8 for a node. */
  encoding?: string | undefined;
  /** Whether a byte-order mark comes first. Default: as parsed, or else for UTF-16 and UTF-32. */
  bom?: boolean | undefined;
}

const MOST_SPACES = 16;

/** @internal */
export function checkOptions<Options>(options: Options): Options {
  if (typeof options !== 'object' || options === null)
    throw new TypeError('The options must be an object');
  return options;
}

/** @internal */
export function flag(value: unknown, name: string): boolean | undefined {
  if (value === undefined || typeof value === 'boolean') return value;
  throw new TypeError(`The option ${name} must be true or false`);
}

/** @internal One level of indentation, or `undefined` for none. */
export function indentUnit(indent: unknown = 0): string | undefined {
  if (indent === 'tab' || indent === '\t') return '\t';
  if (
    typeof indent === 'number' &&
    Number.isInteger(indent) &&
    indent >= 0 &&
    indent <= MOST_SPACES
  )
    return ' '.repeat(indent) || undefined;
  throw new TypeError(
    `The option indent must be a whole number from 0 to ${MOST_SPACES}, or "tab"`,
  );
}

/** @internal */
export function lineEnd(eol: unknown = '\n'): string {
  if (eol === '\n' || eol === '\r\n' || eol === '\r') return eol;
  throw new TypeError('The option eol must be "\\n", "\\r\\n" or "\\r"');
}
