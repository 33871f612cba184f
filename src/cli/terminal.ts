// The command's output streams. Whatever came from a document passes `printable` on its way to a terminal.

/** Control characters, line separators, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

const hex4 = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, '0');

/** Replaces each character that could steer a terminal, or forge a line of a log. */
function replaceUnprintable(text: string, replace: (character: string) => string): string {
  return text.replace(UNPRINTABLE, replace);
}

/** `text` on one line, with such characters spelled out. */
export function printable(text: string): string {
  return replaceUnprintable(text, (character) =>
    character === '\n' ? '\\n' : `\\u${hex4(character)}`,
  );
}

/** JSON escapes only the first 32 of them by itself. */
export function printableJson(value: unknown): string {
  return replaceUnprintable(JSON.stringify(value), (character) => `\\u${hex4(character)}`);
}

const STYLES = { bold: '1', dim: '2', red: '1;31', green: '1;32', yellow: '1;33' } as const;
export type Style = keyof typeof STYLES;

/** The reader has gone, as `head` does once it has enough. */
export class ClosedPipe extends Error {}

/** A write failed for another reason, such as a full disk. */
export class OutputError extends Error {}

function wantsColor({ isTTY }: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : isTTY && TERM !== 'dumb';
}

export class Output {
  readonly isTerminal: boolean;
  readonly #hasColor: boolean;

  constructor(private readonly stream: NodeJS.WriteStream) {
    this.isTerminal = stream.isTTY;
    this.#hasColor = wantsColor(stream);
    // Each write hears of its own failure.
    stream.on('error', () => undefined);
  }

  paint(style: Style, text: string): string {
    return this.#hasColor ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  /** Resolves once the system has the data, so that a slow reader holds the command back. */
  write(data: string | Uint8Array): Promise<void> {
    if (data.length === 0) return Promise.resolve();
    return new Promise((done, fail) => {
      this.stream.write(data, (error?: NodeJS.ErrnoException | null) => {
        if (!error) done();
        else if (error.code === 'EPIPE' || error.code === 'ECONNRESET') fail(new ClosedPipe());
        else fail(new OutputError(`Could not write the output: ${error.message}`));
      });
    });
  }

  /** Writes a document's text: as it is, but on a terminal with only its tabs and line ends left active. */
  writeContent(text: string): Promise<void> {
    return this.write(this.isTerminal ? text.replace(/[^\t\r\n]+|\r(?!\n)/g, printable) : text);
  }
}
