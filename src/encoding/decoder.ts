import { remedies } from '../base/remedies.js';
import { concatBytes, type Source } from '../base/source.js';
import { encodingName } from './names.js';
import { disputedIn } from './standards.js';
import { encodeText, transcoder, type Transcode } from './transcode.js';

/** What the start of an input says about its encoding (XML 1.0, appendix F). */
export interface Detection {
  /** The encoding in use, as `encodingName` spells it. `undefined` for a string. */
  readonly name: string | undefined;
  /** As the declaration spells it. */
  readonly declared: string | undefined;
  /** The bytes or characters that a byte-order mark takes. */
  readonly markLength: number;
  /** Says how the bytes contradict the declaration. They are trusted over it. */
  readonly contradiction?: string;
  /** Says why the input cannot be read at all. */
  readonly failure?: string;
  /** Those that a whole input held of the characters whose bytes other readers take for others. */
  readonly disputed?: string;
}

/** The first bytes, how many of them are a byte-order mark, and the encoding that they prove. */
const SIGNATURES: readonly (readonly [readonly number[], number, string])[] = [
  [[0xef, 0xbb, 0xbf], 3, 'utf-8'],
  [[0xff, 0xfe, 0, 0], 4, 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 4, 'utf-32be'],
  [[0xff, 0xfe], 2, 'utf-16le'],
  [[0xfe, 0xff], 2, 'utf-16be'],
  [[0x3c, 0, 0, 0], 0, 'utf-32le'],
  [[0, 0, 0, 0x3c], 0, 'utf-32be'],
  [[0x3c, 0], 0, 'utf-16le'],
  [[0, 0x3c], 0, 'utf-16be'],
];

const UNREADABLE: readonly (readonly [readonly number[], () => string])[] = [
  [[0x1f, 0x8b], () => `The input is gzipped: unpack it${remedies().loadGzip}`],
  [
    [0x4c, 0x6f, 0xa7, 0x94],
    () => 'The input is in EBCDIC, which is not supported: convert it to UTF-8',
  ],
];

const DECLARATION = /^<\?xml\s+(?:version\s*=\s*\S+?\s+)?encoding\s*=\s*["']([a-z][\w.-]*)["']/i;

function startsWith(bytes: Uint8Array, start: readonly number[]): boolean {
  for (let at = 0; at < start.length; at++) if (bytes[at] !== start[at]) return false;
  return true;
}

/** The ASCII text up to the end of a declaration, or `undefined` if the bytes end within one. */
function declarationOf(bytes: Uint8Array, start: number): string | undefined {
  let text = '';
  for (let at = start, zeros = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    // In UTF-16 and UTF-32, ASCII is padded with zeros.
    if (byte === 0 && ++zeros <= 3) continue;
    zeros = 0;
    if (text.length < 5 && byte !== '<?xml'.charCodeAt(text.length)) return '';
    if (byte === 0x3e || text.length > 4096) return text;
    if (byte > 0x20 || !text.endsWith(' ')) text += byte > 0x20 ? String.fromCharCode(byte) : ' ';
  }
  return undefined;
}

function unsupported(label: string): string {
  return `Unsupported encoding "${label}"${remedies().overrideEncoding}`;
}

/** `general` names the same encoding as `exact`, with or without its byte order. */
function isFormOf(general: string | undefined, exact: string): boolean {
  return general === exact || general === exact.replace(/[bl]e$/, '');
}

function withByteOrder(name: string): string {
  return /^utf-(?:16|32)$/.test(name) ? `${name}be` : name;
}

function detectAnew(
  bytes: Uint8Array,
  isWhole: boolean,
  override: string | undefined,
): Detection | undefined {
  const [, markLength = 0, proven] =
    bytes[0] === 0x3c && bytes[1]
      ? []
      : (SIGNATURES.find(([start]) => startsWith(bytes, start)) ?? []);
  const declaration = declarationOf(bytes, markLength);
  if (!isWhole && (declaration === undefined || bytes.length < 4)) return undefined;
  const declared = declaration ? DECLARATION.exec(declaration)?.[1] : undefined;
  const found = { name: proven ?? 'utf-8', declared, markLength };
  const label = override ?? declared;
  if (label === undefined) {
    const unreadable =
      bytes[0] === 0x3c ? undefined : UNREADABLE.find(([start]) => startsWith(bytes, start));
    return unreadable ? { ...found, failure: unreadable[1]() } : found;
  }
  const named = encodingName(label);
  if (isFormOf(named, found.name)) return found;
  if (override !== undefined && markLength > 0) return found;
  if (override === undefined && (proven ?? named?.startsWith('utf-'))) {
    const proof = markLength > 0 ? 'byte-order mark says' : 'first bytes say';
    const contradiction = `The declaration says encoding="${label}", but the ${proof} ${found.name.toUpperCase()}: correct the declaration`;
    return { ...found, contradiction };
  }
  return named === undefined
    ? { ...found, failure: unsupported(label) }
    : { ...found, name: withByteOrder(named) };
}

/** Messages of one kind start alike, and comparing the bytes costs far less than reading them. */
let latest: { readonly start: readonly number[]; readonly detection: Detection } | undefined;

/** `undefined` asks for more bytes. */
function detect(
  bytes: Uint8Array,
  isWhole: boolean,
  override: string | undefined,
): Detection | undefined {
  if (override !== undefined) return detectAnew(bytes, isWhole, override);
  if (latest && startsWith(bytes, latest.start)) return latest.detection;
  const detection = detectAnew(bytes, isWhole, override);
  // Nothing after the end of a declaration bears on the answer.
  const end = detection && bytes[1] === 0x3f ? bytes.subarray(0, 100).indexOf(0x3e) : -1;
  if (detection && !detection.failure && end > 4)
    latest = { start: [...bytes.subarray(0, end + 1)], detection };
  return detection;
}

function detectInText(text: string): Detection {
  const markLength = text.startsWith('\ufeff') ? 1 : 0;
  const declared = text.startsWith('<?', markLength)
    ? DECLARATION.exec(text.slice(markLength, 4096))?.[1]
    : undefined;
  return { name: undefined, declared, markLength };
}

/** What the declaration says, unless the bytes or the caller have proved it wrong. */
export function statedEncoding({ name, declared }: Detection): string | undefined {
  if (declared === undefined || name === undefined || isFormOf(encodingName(declared), name))
    return declared;
  return name.replace(/^(utf-..)[bl]e$/, '$1').toUpperCase();
}

/** A whole input as well-formed text or as UTF-8, without its byte-order mark. */
export function decode(
  source: Source,
  override?: string,
): { content: Source; detection: Detection } {
  if (typeof source === 'string') {
    const detection = detectInText(source);
    const text = source.slice(detection.markLength);
    return { content: text.isWellFormed() ? text : encodeText(text), detection };
  }
  const detection = detect(source, true, override) as Detection;
  const bytes = detection.markLength > 0 ? source.subarray(detection.markLength) : source;
  const { name = 'utf-8' } = detection;
  if (name === 'utf-8') return { content: bytes, detection };
  const content = transcoder(name)(bytes, true);
  const disputed = disputedIn(name, content);
  return { content, detection: disputed ? { ...detection, disputed } : detection };
}

/** Turns the pieces of one input, all strings or all bytes, into UTF-8. */
export class StreamDecoder {
  /** Known once the first bytes have come out. */
  detection: Detection | undefined;
  readonly #override: string | undefined;
  #isText: boolean | undefined;
  #head: Uint8Array = new Uint8Array(0);
  #heldText = '';
  #transcode: Transcode | undefined;

  constructor(override?: string) {
    this.#override = override;
  }

  /** The result may share memory with `piece`. */
  push(piece: Source, isLast: boolean): Uint8Array {
    const isText = typeof piece === 'string';
    if (piece.length > 0 && (this.#isText ??= isText) !== isText) {
      throw new TypeError('The pieces of one input must be all strings or all bytes');
    }
    if (this.#isText) return this.#pushText(isText ? piece : '', isLast);
    return this.#pushBytes(isText ? new Uint8Array(0) : piece, isLast);
  }

  #pushText(piece: string, isLast: boolean): Uint8Array {
    let text = this.#heldText + piece;
    if (!this.detection) {
      this.detection = detectInText(text);
      text = text.slice(this.detection.markLength);
    }
    const endsInPair = !isLast && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#heldText = endsInPair ? text.slice(-1) : '';
    return encodeText(endsInPair ? text.slice(0, -1) : text);
  }

  #pushBytes(piece: Uint8Array, isLast: boolean): Uint8Array {
    if (this.#transcode) return this.#transcode(piece, isLast);
    const head = concatBytes([this.#head, piece]);
    this.detection = detect(head, isLast, this.#override);
    this.#head = this.detection ? new Uint8Array(0) : head;
    if (!this.detection) return new Uint8Array(0);
    this.#transcode = transcoder(this.detection.name ?? 'utf-8');
    return this.#transcode(head.subarray(this.detection.markLength), isLast);
  }
}
