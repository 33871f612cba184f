// Says which error Expat would report at the current token, and where. The parser's code tells
// which rule was broken, and the scanner whether the token is spelt wrongly, which comes first.
import { findForbiddenCharacter } from '../../base/names.js';
import type { Cause, Fault } from '../../engine/stream/tokens.js';
import { ERRORS, type Failure } from './errors.js';
import { Scanner } from './scanner.js';
import type { Rest } from './source.js';

export type Phase = 'prolog' | 'content' | 'section' | 'epilog';

export interface Scene extends Rest {
  readonly phase: Phase;
  /** No more input will come. */
  readonly isFinal: boolean;
  /** Unless the parser is only waiting. Its `offset` is an index in the text. */
  readonly fault: Fault | undefined;
}

/** `undefined` means that more input may yet decide. */
type Verdict = Failure | undefined;

/** The scanner has failed at `at`, in a token that starts at `start`. */
function stuck(scene: Scene, start: number, at: number): Verdict {
  if (at < scene.text.length || scene.ending === 'bad') return { error: ERRORS.invalid, at };
  if (!scene.isFinal) return undefined;
  if (scene.ending === 'split') return { error: ERRORS.partialCharacter, at: start };
  if (scene.phase === 'section') return { error: ERRORS.unclosedSection, at: start };
  return { error: start < at ? ERRORS.unclosedToken : ERRORS.noElement, at: start };
}

function isBadNumber(reference: string): boolean {
  if (!reference.startsWith('&#')) return false;
  const code = Number(`0${reference.slice(2, -1)}`);
  return code > 0x10ffff || findForbiddenCharacter(String.fromCodePoint(code)) >= 0;
}

function byCause(cause: Cause | undefined, at: number): Failure {
  return { error: ERRORS[cause ?? 'invalid'], at };
}

/**
 * A fault in the value that runs from `start` to `end`, which may not hold `forbidden`. Expat puts
 * most faults of an entity at `owner`, the start of the token.
 */
function inValue(
  { text, fault }: Scene,
  [start, end]: readonly [number, number],
  forbidden: '<' | '%',
  owner: number,
): Verdict {
  const scanner = new Scanner(text.slice(0, end), start);
  while (scanner.take(forbidden === '<' ? /[^<&]*/y : /[^%&]*/y) && !scanner.isAtEnd) {
    const { at } = scanner;
    const isParameter = scanner.take('%');
    if (
      !(isParameter
        ? scanner.name() && scanner.take(';')
        : scanner.take('&') && scanner.reference())
    )
      return { error: ERRORS.invalid, at: scanner.at < end ? scanner.at : at };
    if (isParameter) return byCause('parameter', at);
    if (isBadNumber(text.slice(at, scanner.at))) return byCause('character', at);
    if (
      forbidden === '<' &&
      scanner.at === fault?.offset &&
      (fault.cause ?? text[scanner.at] !== '<')
    )
      return byCause(
        fault.cause,
        fault.cause === 'unparsed' || fault.cause === 'external' ? at : owner,
      );
  }
  return undefined;
}

function inAttributes(scene: Scene, { attributes }: Scanner): Verdict {
  const seen = new Set<string>();
  for (const { name, nameAt, valueAt, valueEnd } of attributes) {
    if (seen.has(name)) return byCause('duplicate', nameAt);
    seen.add(name);
    const failure = inValue(scene, [valueAt, valueEnd], '<', 0);
    if (failure) return failure;
  }
  return undefined;
}

function inContent(scene: Scene): Verdict {
  const { text, fault } = scene;
  if (!/^[<&]/.test(text)) {
    const closer = text.indexOf(']]>');
    return closer < 0 ? stuck(scene, 0, text.length) : byCause(undefined, closer + 2);
  }
  const scanner = new Scanner(text);
  if (!scanner.markup()) return stuck(scene, 0, scanner.at);
  if (!fault) return undefined;
  if (text.startsWith('</')) return byCause('mismatch', '</'.length);
  if (isBadNumber(text.slice(0, scanner.at))) return byCause('character', 0);
  return inAttributes(scene, scanner) ?? byCause(fault.cause, 0);
}

function inEpilog(scene: Scene): Verdict {
  const scanner = new Scanner(scene.text);
  if (!scanner.outerToken()) return stuck(scene, 0, scanner.at);
  const isCut = scanner.isAtEnd && scene.ending === 'bad';
  return isCut && /^[^<>[(|,]/.test(scene.text)
    ? stuck(scene, 0, scanner.at)
    : { error: ERRORS.junk, at: 0 };
}

/**
 * Walks the tokens as far as the parser came, and blames the one that it stopped in. While the
 * parser is waiting for the end of a DOCTYPE, it looks for proof that none will come.
 */
function inProlog(scene: Scene): Verdict {
  const { text, fault } = scene;
  const isDoctype = fault?.isInDoctype ?? /^<!DOCTYPE[ \t\n]/.test(text);
  const reached = isDoctype ? (fault?.offset ?? Infinity) : 0;
  const scanner = new Scanner(text);
  let [declaration, previous] = ['', ''];
  for (;;) {
    const { at } = scanner;
    const token = scanner.outerToken();
    if (token === undefined) return stuck(scene, at, scanner.at);
    if (token === 'space') continue;
    if (token === 'element') return isDoctype ? { error: ERRORS.syntax, at } : inContent(scene);
    if (token === 'declaration') return { error: ERRORS.misplaced, at };
    if (token === 'open' && (scene.ending !== 'open' || !scene.isFinal))
      return stuck(scene, at, scanner.at);
    const spelling = text.slice(at, scanner.at);
    const isQuoted = /^["']/.test(spelling);
    if (isQuoted && previous === 'PUBLIC' && at < reached && reached < scanner.at)
      return { error: ERRORS.badPublicId, at: reached };
    if (isQuoted && at < reached && !/^(?:SYSTEM$|PUBLIC$|["'])/.test(previous) && declaration) {
      const forbidden = declaration === '<!ENTITY' ? '%' : '<';
      const failure = inValue(scene, [at + 1, scanner.at - 1], forbidden, at);
      if (failure) return failure;
    }
    if (scanner.at > reached)
      return { error: token === 'parameter' ? ERRORS.parameter : ERRORS.syntax, at };
    if (spelling.startsWith('<!')) declaration = spelling;
    previous = spelling;
  }
}

/** The text starts at the token, or in text and CDATA at the first character that has had no event. */
export function diagnose(scene: Scene): Verdict {
  if (scene.phase === 'section') return stuck(scene, 0, scene.text.length);
  if (scene.phase === 'content') return inContent(scene);
  return scene.phase === 'prolog' ? inProlog(scene) : inEpilog(scene);
}
