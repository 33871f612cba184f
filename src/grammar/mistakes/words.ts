/* What is said of each mistake in a document's structure. value-words.ts has those of its values. */
import type { Subject } from '../../base/diagnostic.js';
import type { Element, Name, Wording } from '../events.js';
import {
  inNamespace,
  keyOf,
  prefixIn,
  type Allowed,
  type ExpandedName,
  type NameKind,
  type Spelling,
} from './names.js';
import { either, quote, quoteValue, series } from './prose.js';

/** For each thing that is missing, all that would do for it. */
export type Needs = readonly (readonly Allowed[])[];

/** Why a child cannot stand where it does. */
export type ChildFault =
  | { kind: 'misspelt'; meant: readonly ExpandedName[] }
  | { kind: 'namespace'; meant: ExpandedName }
  | { kind: 'early'; needs: Needs }
  | { kind: 'late'; after: Name; isSingle: boolean }
  | { kind: 'excluded'; by: Name }
  | { kind: 'repeated'; isSingle: boolean }
  | { kind: 'foreign'; parentHolds: 'elements' | 'text' | 'nothing' };

/** Where the first of two equal IDs or keys stands. */
export interface Twin {
  readonly url?: string | undefined;
  readonly line?: number | undefined;
}

const named = ({ name }: Element): string => quote(name.qualified);

/** What has a value, at the start of a sentence. */
export const holder = (element: Element, attribute: Name | undefined): string =>
  attribute ? `Attribute ${quote(attribute.qualified)}` : `Element ${named(element)}`;

export const valueOf = (attribute: Name | undefined): Subject =>
  attribute ? { part: 'value', attribute: attribute.qualified } : { part: 'value' };

export const didYouMean = (choice: string): string => (choice ? `. Did you mean ${choice}?` : '');

function wrongNamespace(
  kind: NameKind,
  written: Name,
  meant: ExpandedName,
  spelling: Spelling,
): string {
  const subject = `${kind === 'element' ? 'Element' : 'Attribute'} ${quote(written.qualified)}`;
  const rule = `${subject} must be ${inNamespace(meant.namespace)}`;
  if (spelling.prefixOf(meant.namespace, kind) !== undefined)
    return rule + didYouMean(spelling.phrase(meant, kind));
  if (written.namespace) {
    const prefix = prefixIn(written);
    const remedy = meant.namespace
      ? `correct the xmlns${prefix && `:${prefix}`} that applies to it`
      : `${prefix ? 'remove its prefix, and ' : ''}add xmlns="" to it`;
    return `${rule}, not in ${quote(written.namespace)}: ${remedy}`;
  }
  return kind === 'element'
    ? `${rule}: add xmlns=${quote(meant.namespace)} to it`
    : `${rule}: give it a prefix that is declared for that`;
}

/** `"a" and "b"`, `3 more "a"`, or `"a" or "b", then "c"`. */
function needed(needs: Needs, spelling: Spelling): string {
  const runs: { choices: readonly Allowed[]; key: string; count: number }[] = [];
  for (const choices of needs) {
    const key = choices.map(keyOf).join();
    const last = runs.at(-1);
    if (last?.key === key) last.count++;
    else runs.push({ choices, key, count: 1 });
  }
  const phrases = runs.map(
    ({ choices, count }) =>
      (count > 1 ? `${count} more of ` : '') + spelling.choice(choices, 'element'),
  );
  return needs.some((choices) => choices.length > 1)
    ? phrases.join(', then ')
    : series(phrases, 'and', (phrase) => phrase);
}

export function refused(child: Element): Wording {
  const where = child.parent ? `in ${named(child.parent)}` : 'as the root';
  return { message: `Element ${named(child)} is not allowed ${where}` };
}

function aboutChild(
  child: Element,
  fault: ChildFault,
  next: readonly Allowed[],
  spelling: Spelling,
): string {
  const parent = child.parent ? named(child.parent) : 'the document';
  const subject = `Element ${named(child)}`;
  const refusal = refused(child).message;
  switch (fault.kind) {
    case 'misspelt': {
      const others = next.length > fault.meant.length && next.length <= 4 ? next : [];
      return (
        refusal + expecting(others, spelling) + didYouMean(spelling.choice(fault.meant, 'element'))
      );
    }
    case 'namespace':
      return wrongNamespace('element', child.name, fault.meant, spelling);
    case 'early':
      return `${parent} needs ${needed(fault.needs, spelling)} before ${named(child)}`;
    case 'late':
      return `${subject} must come before ${quote(fault.after.qualified)} in ${parent}${fault.isSingle ? ', and only once' : ''}`;
    case 'excluded':
      return `${subject} is not allowed after ${quote(fault.by.qualified)} in ${parent}${expecting(next, spelling)}`;
    case 'repeated':
      return fault.isSingle
        ? `Only one ${named(child)} is allowed in ${parent}`
        : `${subject} is repeated too often in ${parent}${expecting(next, spelling)}`;
    case 'foreign':
      if (next.length > 0) return refusal + expecting(next, spelling);
      if (fault.parentHolds === 'text') return `${refusal}, which holds only text`;
      if (!child.parent) return refusal;
      return `${refusal}, which ${fault.parentHolds === 'nothing' ? 'must be empty' : 'can hold no more elements'}`;
  }
}

const expecting = (next: readonly Allowed[], spelling: Spelling): string =>
  next.length > 0 ? `. Expected ${spelling.choice(next, 'element')}` : '';

export function unexpectedChild(
  child: Element,
  fault: ChildFault,
  next: readonly Allowed[],
  spelling: Spelling,
): Wording {
  return {
    message: aboutChild(child, fault, next, spelling),
    expected: spelling.listed(next, 'element'),
  };
}

/** Without `needs`, no way to the end was found. */
export function incomplete(
  element: Element,
  needs: Needs | undefined,
  last: Name | undefined,
  next: readonly Allowed[],
  spelling: Spelling,
): Wording {
  const after = last ? ` after ${quote(last.qualified)}` : '';
  return {
    message: needs?.length
      ? `${named(element)} needs ${needed(needs, spelling)}${after}`
      : `${named(element)} is incomplete${after}${expecting(next, spelling)}`,
    expected: spelling.listed(next, 'element'),
  };
}

/** `what` begins a sentence. */
export function strayText(
  what: string,
  parent: Element,
  next: readonly Allowed[],
  spelling: Spelling,
): Wording {
  return {
    subject: { part: 'text' },
    message: `${what} is not allowed in ${named(parent)}${expecting(next, spelling)}`,
    expected: spelling.listed(next, 'element'),
  };
}

export function notEmpty(element: Element, what: string | Name): Wording {
  const content = typeof what === 'string' ? what : `the element ${quote(what.qualified)}`;
  const advice = `write it as <${element.name.qualified}/>`;
  if (what === 'markup' || what === 'whitespace')
    return { message: `${named(element)} must be empty, without even a space: ${advice}` };
  return { message: `${named(element)} must be empty, but holds ${content}` };
}

export function unexpectedAttribute(
  element: Element,
  written: Name,
  meant: readonly ExpandedName[],
  allowed: readonly Allowed[],
  spelling: Spelling,
): Wording {
  const expected = spelling.listed(allowed, 'attribute');
  const subject = { part: 'name', attribute: written.qualified } as const;
  const [first] = meant;
  if (first?.localName === written.localName)
    return { message: wrongNamespace('attribute', written, first, spelling), expected, subject };
  const advice = first
    ? didYouMean(spelling.choice(meant, 'attribute'))
    : allowed.length > 0
      ? `. It can have ${spelling.choice(allowed, 'attribute')}`
      : ': remove it';
  const message = `Attribute ${quote(written.qualified)} is not allowed on ${named(element)}${advice}`;
  return { message, expected, subject };
}

export function missingAttribute(
  element: Element,
  choices: readonly Allowed[],
  spelling: Spelling,
): Wording {
  const what = choices.some(({ localName }) => localName) ? 'the attribute ' : '';
  return {
    message: `${named(element)} needs ${what}${spelling.choice(choices, 'attribute') || 'another attribute'}`,
    expected: spelling.listed(choices, 'attribute'),
  };
}

function usedAlready(twin: Twin, at: Twin): string {
  const file = twin.url && twin.url !== at.url ? ` of ${twin.url}` : '';
  return `is used already${twin.line ? `, on line ${twin.line}${file}` : ''}`;
}

export function repeatedId(id: string, attribute: Name | undefined, twin: Twin, at: Twin): Wording {
  return { message: `The ID ${quote(id)} ${usedAlready(twin, at)}`, subject: valueOf(attribute) };
}

/** `by` is an attribute's name, or an element whose text is the reference. */
export function danglingId(id: string, by: Name | Element, meant: readonly string[]): Wording {
  const [who, attribute] =
    'name' in by ? [holder(by, undefined)] : [`Attribute ${quote(by.qualified)}`, by];
  return {
    message: `${who} refers to the ID ${quote(id)}, which no element has${didYouMean(either(meant))}`,
    subject: valueOf(attribute),
  };
}

function keyValue(values: readonly string[]): string {
  const list = values.map(quoteValue).join(', ');
  return values.length > 1 ? `(${list})` : list;
}

/** `key` is the name of an identity constraint, and `values` those of its fields. */
export function repeatedKey(
  element: Element,
  key: string,
  values: readonly string[],
  twin: Twin,
): Wording {
  return {
    message: `The value ${keyValue(values)} of ${named(element)} ${usedAlready(twin, element)}, and the key ${quote(key)} must be unique`,
  };
}

export function danglingKey(element: Element, key: string, values: readonly string[]): Wording {
  return {
    message: `${named(element)} refers to ${keyValue(values)}, which is no value of the key ${quote(key)}`,
  };
}

/** `field` is the XPath of the field that selects nothing. */
export function missingKeyField(element: Element, key: string, field: string): Wording {
  return { message: `${named(element)} needs ${quote(field)}, for the key ${quote(key)}` };
}

// The rest are mistakes only by the rules of a DTD.

export function undeclared(element: Element): Wording {
  return { message: `Element ${named(element)} has no <!ELEMENT> declaration in the DTD` };
}

export function notTheDoctypes(root: Element, name: string): Wording {
  const message = `Element ${named(root)} is not allowed as the root: the DOCTYPE names ${quote(name)}`;
  return { message, expected: [name] };
}

export function undeclaredXmlns(element: Element, { qualified }: Name): Wording {
  return {
    message: `Attribute ${quote(qualified)} is not allowed on ${named(element)}: a DTD must declare it like any other attribute`,
    subject: { part: 'name', attribute: qualified },
  };
}

export function spaceInStandalone(element: Element): Wording {
  return {
    message: `Whitespace is not allowed in ${named(element)}, whose declaration is external, while the document says standalone="yes"`,
  };
}
