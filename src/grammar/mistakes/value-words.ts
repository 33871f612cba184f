/* What is said of a value that is not what the schema asks for. */
import type { Element, Name, Wording } from '../events.js';
import { quoteValue, series } from './prose.js';
import { didYouMean, holder, valueOf } from './words.js';

/** What a value should have been: any of the `choices`, or of the `kinds`. */
export interface Demand {
  readonly choices?: readonly string[];
  /** Each follows "must be", as "a date, such as 2024-12-31" does. */
  readonly kinds?: readonly string[];
  /** The item at fault, if the value is a list. */
  readonly item?: string;
  /** What else there is to say about the value. It follows a colon. */
  readonly remark?: string | undefined;
}

const NAME = 'a name that starts with a letter or "_" and has no spaces';

/** The types that DTDs share with the other grammars, by XSD's names for them. */
const TOKEN_TYPES: Readonly<Record<string, string>> = {
  Name: NAME,
  NCName: NAME,
  ID: NAME,
  IDREF: 'the ID of an element',
  IDREFS: 'one or more IDs of elements',
  ENTITY: 'the name of an unparsed entity',
  ENTITIES: 'one or more names of unparsed entities',
  NMTOKEN: 'one word of letters, digits, ".", "-", "_" or ":"',
  NMTOKENS: 'one or more words of letters, digits, ".", "-", "_" or ":"',
  NOTATION: 'the name of a notation',
};

/** For a text that is not written as a type of names must be. `undefined` for any other type. */
export function tokenDemand(type: string, text: string): Demand | undefined {
  const kind = TOKEN_TYPES[type];
  if (kind === undefined) return undefined;
  const forbidsColon = /^(NCName|ID|ENTIT)/.test(type);
  if (forbidsColon && text.includes(':')) return { kinds: ['a name without a colon'] };
  const remark =
    type === 'IDREF' && /\S\s+\S/.test(text)
      ? 'it takes only one'
      : forbidsColon && kind !== NAME && text !== ''
        ? `that is ${NAME}`
        : undefined;
  return { kinds: [kind], remark };
}

export const UNDECLARED_ENTITY: Demand = {
  kinds: ['the name of an entity that the DTD declares with NDATA'],
};
export const UNDECLARED_NOTATION: Demand = { kinds: ['the name of a declared notation'] };

export function badValue(
  element: Element,
  attribute: Name | undefined,
  value: string,
  { choices = [], kinds = [], item, remark }: Demand,
  meant: readonly string[],
): Wording {
  const subject = valueOf(attribute);
  const who = holder(element, attribute);
  const shown = item ?? value;
  const found = shown === '' ? 'empty' : quoteValue(shown);
  const all = [...kinds, ...choices.map((each) => (each === '' ? 'empty' : quoteValue(each)))];
  const whole =
    item === undefined ? who : `Each item of ${who.replace(/^./, (c) => c.toLowerCase())}`;
  const rule =
    all.length === 0
      ? `${whole} cannot be ${found}`
      : `${whole} must be ${series(all, 'or', (each) => each)}, not ${found}`;
  const advice = didYouMean(series(meant, 'or', quoteValue));
  const message = rule + (remark ? `: ${remark}` : '') + advice;
  return choices.length > 0 ? { message, subject, expected: [...choices] } : { message, subject };
}
