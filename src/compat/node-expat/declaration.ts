// The XML declaration. The parser never sees it, since it decides how the bytes after it are read.
import { ERRORS, type Failure } from './errors.js';
import { Scanner } from './scanner.js';

export interface Declaration {
  readonly version: string;
  readonly encoding: string | undefined;
  /** The index of the encoding's name. */
  readonly encodingAt: number;
  readonly standalone: string | undefined;
}

/** In their order, each with what its value must be. Expat takes any version. */
const PARTS = [
  ['version', /^/],
  ['encoding', /^[A-Za-z]/],
  ['standalone', /^(?:yes|no)$/],
] as const;

interface Part {
  readonly name: string;
  readonly value: string;
  readonly valueAt: number;
}

function readPart(scanner: Scanner): Part | undefined {
  const { text, at: nameAt } = scanner;
  if (!scanner.take(/[^ \t\n=]+/y)) return undefined;
  const name = text.slice(nameAt, scanner.at);
  scanner.space();
  if (!scanner.take(/=[ \t\n]*/y) || !scanner.take(/["']/y)) return undefined;
  const valueAt = scanner.at;
  scanner.take(/[\w.-]+/y);
  const value = text.slice(valueAt, scanner.at);
  return scanner.take(text.charAt(valueAt - 1)) ? { name, value, valueAt } : undefined;
}

/** `text` runs from "<?xml" to "?>". */
export function readDeclaration(text: string): Declaration | Failure {
  const scanner = new Scanner(text.slice(0, -'?>'.length), '<?xml'.length);
  const failure = (at = scanner.at): Failure => ({ error: ERRORS.badDeclaration, at });
  const found: (Part | undefined)[] = [];
  for (let isSpaced = scanner.space(); !scanner.isAtEnd; isSpaced = scanner.space()) {
    const nameAt = scanner.at;
    const part = isSpaced && found.length < PARTS.length ? readPart(scanner) : undefined;
    if (!part) return failure();
    const index = PARTS.findIndex(([name]) => name === part.name);
    if (index < found.length || (index > 0 && !found[0])) return failure(nameAt);
    if (!PARTS[index]?.[1].test(part.value)) return failure(part.valueAt);
    found[index] = part;
  }
  const [version, encoding, standalone] = found;
  if (!version) return failure('<?xml'.length);
  return {
    version: version.value,
    encoding: encoding?.value,
    encodingAt: encoding?.valueAt ?? 0,
    standalone: standalone?.value,
  };
}
