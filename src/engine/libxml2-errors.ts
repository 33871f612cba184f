// Turns libxml2's errors into diagnostics that name the cause and, where there is one, the remedy.
import { diagnosticAt, type Diagnostic } from '../base/diagnostic.js';
import { limitMessage, type AllLimits } from '../base/limits.js';
import { remedies } from '../base/remedies.js';
import type { Wording } from '../grammar/events.js';
import type { Finding, FindingKind, RawError } from './findings.js';
import * as C from './generated/layout.js';
import type { Scene } from './syntax/scene.js';
import { syntaxWording } from './syntax/words.js';

/** RELAX NG numbers its validity errors from 0, like the parser's. */
function hasOwnCodes(domain: number): boolean {
  return domain === C.XML_FROM_RELAXNGV;
}

function isUndeclaredEntity(code: number): boolean {
  return code === C.XML_ERR_UNDECLARED_ENTITY || code === C.XML_WAR_UNDECLARED_ENTITY;
}

export function severityOf(level: number, domain: number, code: number): Diagnostic['severity'] {
  if (level === C.XML_ERR_WARNING) return 'warning';
  // Namespaces in XML does not ask a processor to check that a namespace's name is a URI.
  if (code === C.XML_WAR_NS_URI) return 'warning';
  return level === C.XML_ERR_FATAL || domain === C.XML_FROM_NAMESPACE ? 'fatal' : 'error';
}

/** An attribute's value cannot hold a reference, so one that cannot be expanded would be lost. */
export const losesText = (code: number): boolean => code === C.CODE_UNREAD_IN_ATTRIBUTE;

export function kindOf(level: number, domain: number, code: number): FindingKind {
  if (hasOwnCodes(domain)) return 'other';
  const isLimit =
    code === C.XML_ERR_RESOURCE_LIMIT || (code >= C.CODE_DEPTH_LIMIT && code <= C.CODE_TREE_LIMIT);
  if (isLimit || code === C.XML_ERR_NO_MEMORY) return 'limit';
  if (severityOf(level, domain, code) === 'fatal') return 'syntax';
  if (isUndeclaredEntity(code)) return 'other';
  return domain === C.XML_FROM_DTD
    ? 'declaration'
    : domain === C.XML_FROM_VALID
      ? 'validity'
      : 'other';
}

/** What the wording of an error depends on. */
export interface Circumstances {
  readonly limits: AllLimits;
  /** The first part of the DTD that was not read. */
  readonly unreadDtd: string | undefined;
  /** The encoding of a file, or `undefined` for one that came as a string. */
  encodingOf(url: string | undefined): string | undefined;
}

function invalidBytes(encoding: string | undefined): string {
  if (encoding === undefined)
    return 'The text holds half of a surrogate pair, which is no character';
  const fault = `The bytes here are not valid ${encoding.toUpperCase()}`;
  return `${fault}: declare the file's real encoding, as in <?xml version="1.0" encoding="windows-1252"?>${remedies().passEncoding}`;
}

function undeclaredEntity(error: RawError, { unreadDtd }: Circumstances): string {
  const remedy =
    unreadDtd === undefined
      ? 'XML predefines only &amp; &lt; &gt; &quot; and &apos;, so declare it in a DTD, or write the character itself or its number, as in &#160; for &nbsp;'
      : `it may be declared in "${unreadDtd}", which was not read${remedies().allowReading}`;
  return `${error.message.trim()}: ${remedy}`;
}

/** The words for an error whose remedy depends on the call's options. */
function circumstantial(error: RawError, circumstances: Circumstances): string | undefined {
  const { limits } = circumstances;
  switch (error.code) {
    case C.CODE_DEPTH_LIMIT:
      return limitMessage('Elements nest deeper', 'depth', limits);
    case C.CODE_TREE_LIMIT:
      return limitMessage('The tree takes more bytes', 'treeBytes', limits);
    case C.CODE_ENTITY_LIMIT:
      return (
        limitMessage('Entities expand to more bytes', 'entityBytes', limits) +
        remedies().raiseAmplification(limits.entityAmplification)
      );
    case C.CODE_UNREAD_IN_ATTRIBUTE:
      return `An attribute's value would lose the reference &${error.message.trim()};, which cannot be expanded without its declaration${remedies().allowReading}`;
    case C.XML_ERR_INVALID_ENCODING:
      return invalidBytes(circumstances.encodingOf(error.url));
    default:
      return undefined;
  }
}

function wording(error: RawError, circumstances: Circumstances, scene: Scene | undefined): Wording {
  if (hasOwnCodes(error.domain)) return { message: error.message.trim() };
  if (isUndeclaredEntity(error.code))
    return { message: undeclaredEntity(error, circumstances), subject: { part: 'name' } };
  const message = circumstantial(error, circumstances);
  return message === undefined ? syntaxWording(error, scene) : { message };
}

export function findingOf(error: RawError, circumstances: Circumstances, scene?: Scene): Finding {
  const { level, domain, code } = error;
  const severity = severityOf(level, domain, code);
  return {
    kind:
      losesText(code) && circumstances.unreadDtd !== undefined
        ? 'resource'
        : kindOf(level, domain, code),
    diagnostic: {
      ...diagnosticAt(error, severity, code, ''),
      ...wording(error, circumstances, scene),
    },
    stopsParse: severity === 'fatal' || losesText(code),
    raw: error,
  };
}
