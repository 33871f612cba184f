// Saves a node, or the document for `undefined`.
import { XmlError } from '../base/errors.js';
import { concatBytes } from '../base/source.js';
import {
  ownEncoding,
  requestedEncoding,
  UTF_8,
  type OutputEncoding,
} from '../encoding/encode-label.js';
import { encoderFor, repertoireOf, standardRepertoire } from '../encoding/encode.js';
import { standardOf, type Standard } from '../encoding/standards.js';
import type { DocumentOwner, NodeHandle } from '../engine/document-owner.js';
import { textOf, type Reader } from '../engine/output/output.js';
import { Serializer } from '../engine/output/serializer.js';
import { isHtml, readDeclaration, type XmlDeclaration } from '../engine/tree/prolog.js';
import {
  checkOptions,
  flag,
  indentUnit,
  lineEnd,
  type ByteOptions,
  type SaveOptions,
} from './options.js';

export type { ByteOptions, SaveOptions };

function xmlDeclaration({ version = '1.0', standalone }: XmlDeclaration, label?: string): string {
  const encoding = label === undefined ? '' : ` encoding="${label}"`;
  const alone = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
  return `<?xml version="${version}"${encoding}${alone}?>`;
}

/** A node alone has no declaration of its own. */
function statedBy(owner: DocumentOwner, handle: NodeHandle | undefined): XmlDeclaration {
  return handle ? {} : readDeclaration(owner);
}

interface Saving {
  /** What comes before the first node. */
  readonly start: string;
  readonly serializer: Serializer;
}

/** A browser takes each label for its superset, so HTML may use all of that. */
function standardFor(owner: DocumentOwner, { name, label }: OutputEncoding): Standard | undefined {
  return name === 'utf-8' || isHtml(owner) ? undefined : standardOf(name, label);
}

/** A disputed character goes back into the bytes that it came from, and is otherwise a reference. */
function repertoireFor(owner: DocumentOwner, encoding: OutputEncoding): Uint8Array | undefined {
  const { name } = encoding;
  const standard = standardFor(owner, encoding);
  const asRead = owner.detection?.name === name ? owner.detection.disputed : undefined;
  return standard ? standardRepertoire(name, standard, asRead) : repertoireOf(name);
}

/** Reading is lenient, so a comment or a name may hold what the document's own label rules out. */
function hasOutgrown(owner: DocumentOwner, own: OutputEncoding): boolean {
  if (!standardFor(owner, own)) return false;
  const settings = { eol: '\n', label: own.label, repertoire: repertoireFor(owner, own) };
  const trial = new Serializer(owner, undefined, settings);
  try {
    while (!trial.isDone) trial.next(() => undefined);
    return false;
  } catch (error) {
    if (error instanceof XmlError && error.code === 'ERR_XML') return true;
    throw error;
  }
}

function begin(
  owner: DocumentOwner,
  handle: NodeHandle | undefined,
  stated: XmlDeclaration,
  options: ByteOptions,
  encoding: OutputEncoding,
): Saving {
  const { name, label, hasMark } = encoding;
  const eol = lineEnd(options.eol);
  const wanted = flag(options.declaration, 'declaration');
  const isEvident = name === 'utf-8' || (hasMark && name.startsWith('utf-16'));
  const serializer = new Serializer(owner, handle, {
    eol,
    label,
    repertoire: repertoireFor(owner, encoding),
    indent: indentUnit(options.indent),
    // A browser does not take UTF-8 for granted, but a page in it that named nothing stays as it was.
    addsCharset: wanted ?? (!hasMark && (!isEvident || options.encoding !== undefined)),
  });
  const mark = hasMark ? '\ufeff' : '';
  const hadDeclaration = stated.version !== undefined;
  const isRecoded = options.encoding !== undefined && name !== 'utf-8';
  const isDeclared = wanted ?? (hadDeclaration || isRecoded || !isEvident);
  if (!isDeclared || isHtml(owner)) return { start: mark, serializer };
  const isNamed =
    !isEvident || !hadDeclaration || (options.encoding ?? stated.encoding) !== undefined;
  return { start: mark + xmlDeclaration(stated, isNamed ? label : undefined) + eol, serializer };
}

/** @internal A string's declaration names UTF-8, which is what it will be written in, or nothing. */
export function serializeToString(
  owner: DocumentOwner,
  handle: NodeHandle | undefined,
  options: SaveOptions = {},
): string {
  const { indent, eol, declaration } = checkOptions(options);
  const stated = statedBy(owner, handle);
  const label = stated.encoding?.toUpperCase() === UTF_8.label ? stated.encoding : UTF_8.label;
  const { start, serializer } = begin(
    owner,
    handle,
    stated,
    { indent, eol, declaration },
    { ...UTF_8, label },
  );
  let text = start;
  while (!serializer.isDone) text = serializer.next((utf8, heap) => textOf(utf8, heap, text));
  return text;
}

function chooseEncoding(
  owner: DocumentOwner,
  handle: NodeHandle | undefined,
  stated: XmlDeclaration,
  { encoding, declaration, bom }: ByteOptions,
): OutputEncoding {
  let chosen = UTF_8;
  if (encoding !== undefined) {
    chosen = requestedEncoding(encoding);
  } else if (!handle) {
    const own = ownEncoding(stated.encoding, owner.detection, isHtml(owner));
    // Without a declaration, XML in any other encoding could not be read again.
    const isReadable = declaration !== false || isHtml(owner) || own.name.startsWith('utf-');
    if (isReadable && !hasOutgrown(owner, own)) chosen = own;
  }
  const hasMark = flag(bom, 'bom') ?? chosen.hasMark;
  if (hasMark && !chosen.name.startsWith('utf-'))
    throw new XmlError(`${chosen.label} has no byte-order mark`);
  return { ...chosen, hasMark };
}

function* chunksOf({ start, serializer }: Saving, name: string): Generator<Uint8Array> {
  const encode = encoderFor(name);
  const read: Reader<Uint8Array> = (utf8, heap) =>
    name === 'utf-8' ? utf8.slice() : encode(textOf(utf8, heap), serializer.isDone);
  // The first chunk is written before anything is handed out, so a small document fails as a whole.
  const first = serializer.next(read);
  yield start ? concatBytes([encoderFor(name)(start, true), first]) : first;
  while (!serializer.isDone) yield serializer.next(read);
}

/**
 * @internal The options are checked at once, and each chunk is written when it is asked for. That
 * throws if the document has been edited or disposed meanwhile.
 */
export function serializeToChunks(
  owner: DocumentOwner,
  handle: NodeHandle | undefined,
  options: ByteOptions = {},
): Iterable<Uint8Array> {
  const stated = statedBy(owner, handle);
  const encoding = chooseEncoding(owner, handle, stated, checkOptions(options));
  return chunksOf(begin(owner, handle, stated, options, encoding), encoding.name);
}

/** @internal */
export function serializeToBytes(
  owner: DocumentOwner,
  handle: NodeHandle | undefined,
  options?: ByteOptions,
): Uint8Array {
  return concatBytes([...serializeToChunks(owner, handle, options)]);
}
