/*
 * Our words for the errors of libxml2's parser. One of its codes covers many mistakes, so they are
 * told apart by how its message begins, and by the input around them.
 */
import type { Wording } from '../../grammar/events.js';
import { quote } from '../../grammar/mistakes/prose.js';
import type { RawError } from '../findings.js';
import type { Scene } from './scene.js';

/** `undefined` leaves the error to the rows that follow. */
type Describe = (error: RawError, scene: Scene | undefined) => string | Wording | undefined;

const NAME = { part: 'name' } as const;
const ENDS_NAME = /[\s/<>=]/;

const nameIn = (tag: string): string => tag.replace(/^<\/?/, '').split(ENDS_NAME, 1)[0] ?? '';

const onLine = (line: number | undefined): string => (line ? ` that opens on line ${line}` : '');

/** For markup that begins with `marker`. `what` names it, given its first characters. */
function unclosed(marker: string, closer: string, what: (text: string) => string): Describe {
  return ({ line = 0 }, scene) => {
    const { text = marker, linesBack } = scene?.opening(marker) ?? {};
    const opened = linesBack === undefined ? undefined : line - linesBack;
    return `The ${what(text)}${onLine(opened)} is not closed: add ${closer}`;
  };
}

const unclosedDeclaration = (keyword: string): Describe =>
  unclosed(`<!${keyword}`, '">"', () => `${keyword} declaration`);

const unclosedTag = unclosed('<', '">"', (text) =>
  text.startsWith('<!')
    ? `${nameIn(text).slice(1)} declaration`
    : `${text.startsWith('</') ? 'end' : 'start'} tag of ${quote(nameIn(text))}`,
);

/** Where other markup or the end of the input comes next, what is missing is the ">". */
const beforeMarkup =
  (describe: Describe): Describe =>
  (error, scene) =>
    scene && /^(?:[<\]]|$)/.test(scene.next) ? describe(error, scene) : undefined;

/** Only the first character is sure to have arrived in a stream. */
const found = (scene: Scene | undefined): string => {
  const [character] = scene?.next ?? '';
  return character === undefined ? '' : `, not ${quote(character)}`;
};

const expected =
  (what: string): Describe =>
  (_, scene) =>
    `Expected ${what}${found(scene)}`;

function badCharacter(code: number, isReference: boolean): string {
  const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  if (code === 0 || code >= 0x20) return `The character ${name} is not allowed in XML: remove it`;
  const form = isReference ? '' : `, as &#${code};`;
  return `The character ${name} needs XML 1.1${form}, and only XML 1.0 is read: remove it`;
}

const SECOND_DOCUMENT =
  'A second document begins after the root element: give each its own file, or put them in one root';

function afterRoot(next: string): string {
  if (next.startsWith('</')) return 'An end tag comes after the root element has ended: remove it';
  return next.startsWith('<')
    ? SECOND_DOCUMENT
    : 'Text is not allowed after the root element: remove it, or move it inside';
}

function misplacedDeclaration(scene: Scene | undefined): string {
  if (scene?.stage === 'epilog') return SECOND_DOCUMENT;
  const remedy =
    scene?.stage === 'content' ? 'it' : 'what comes before it, blank lines and spaces too';
  return `The XML declaration is allowed only at the start of the document: remove ${remedy}`;
}

function mismatch({ str1 = '', str2 = '', int1 }: RawError, scene: Scene | undefined): Wording {
  const open = (scene?.openPrefix ?? '') + str1;
  const end = nameIn(scene?.opening('</')?.text ?? str2);
  const message = `The end tag </${end}> does not match the element ${quote(open)}${onLine(int1)}: expected </${open}>`;
  return { message, subject: NAME };
}

function unclosedElement({ str1 = '', int1 }: RawError, scene: Scene | undefined): string {
  const open = (scene?.openPrefix ?? '') + str1;
  return `The element ${quote(open)}${onLine(int1)} is not closed: add </${open}>`;
}

function undeclaredPrefix({ str1 = '', str2 = '', str3 }: RawError): Wording {
  const name = `${str1}:${str2}`;
  return {
    message: `The prefix ${quote(str1)} of ${quote(name)} is not declared: add xmlns:${str1}="…" to this element or one around it`,
    subject: str3 === undefined ? NAME : { ...NAME, attribute: name },
  };
}

function repeatedAttribute({ str1 = '', str2 }: RawError): Wording {
  const attribute = str2 === undefined ? str1 : `${str1}:${str2}`;
  return {
    message: `Attribute ${quote(attribute)} is given twice: remove one`,
    subject: { ...NAME, attribute },
  };
}

/** The first row that matches and gives words counts. In a string, `$1` is the row's group. */
const ROWS: readonly (readonly [RegExp, string | Describe])[] = [
  // Tags.
  [/^Opening and ending tag mismatch/, mismatch],
  [/^Premature end of data in tag/, unclosedElement],
  [/^(error parsing attribute name|attributes construct error)/, beforeMarkup(unclosedTag)],
  [/^error parsing attribute name/, expected('the name of an attribute, or ">"')],
  [/^attributes construct error/, expected('a space or ">" after the quote that ends a value')],
  [/^(Couldn't find end of Start Tag|expected '>')/, unclosedTag],
  [/^(xmlParse)?StartTag: /, 'A name must follow "<": write &lt; for a < that begins no tag'],
  [/^(xmlParse)?EndTag: /, expected('an end tag')],
  [
    /^Specification mandates value for attribute (.*)/,
    'Attribute "$1" needs a value, as in $1="…"',
  ],
  [/^AttValue: " or/, expected('a quote to begin the value')],
  [
    /^AttValue: ' expected/,
    unclosed('<', 'its quote', (tag) => `last value in the tag of ${quote(nameIn(tag))}`),
  ],
  [
    /^Unescaped '<'/,
    'A "<" is not allowed in an attribute\'s value: write &lt;, or add the quote that should have ended the value',
  ],
  [/^Attribute \S+ redefined/, repeatedAttribute],
  [
    /^Namespaced Attribute (\S+) in '(.*)' redefined/s,
    'Attribute "$1" of the namespace "$2" is given twice: remove one',
  ],
  [/^Namespace prefix \S+ (for \S+ )?on \S+ is not defined/, undeclaredPrefix],
  [
    /^Failed to parse QName '(.*)'/,
    '"$1" is no name: a name has at most one colon, between two names',
  ],

  // The document as a whole.
  [/^XML declaration allowed only/, (_, scene) => misplacedDeclaration(scene)],
  [/^Extra content at the end/, (_, scene) => afterRoot(scene?.next ?? '')],
  [/^Start tag expected/, expected('the root element, which begins with "<"')],
  [
    /^Unsupported version '(1\.\d+)'/,
    'The document says that it is XML $1, and is read as XML 1.0',
  ],
  [
    /^parsing XML declaration/,
    expected(
      '"?>" to end the XML declaration, which has version, encoding and standalone in that order',
    ),
  ],
  [/^(Blank|Space) needed here/, expected('a space or "?>" in the XML declaration')],
  [/^Malformed declaration expecting version/, 'The XML declaration must begin with version="1.0"'],
  [/^chunk is not well balanced/, 'An entity must close each element that it opens, and no other'],

  // Text, references, comments and instructions.
  [/^xmlParse(String)?CharRef: invalid/, ({ int1 }) => badCharacter(int1, true)],
  [/^xmlParse(String)?CharRef: /, 'The reference is to no character: the last is &#x10FFFF;'],
  [
    /^(PCDATA invalid Char|xmlParseComment: invalid|xmlLoadEntityContent: invalid)/,
    ({ int1 }) => badCharacter(int1, false),
  ],
  [
    /^invalid character in (attribute|entity) value/,
    (_, scene) => scene && badCharacter(scene.next.codePointAt(0) ?? 0, false),
  ],
  [/^(Invalid character: )?Char 0x0 /, () => badCharacter(0, false)],
  [/^CharRef: /, 'A character reference is written as &#160; or &#xA0;'],
  [
    /^(xmlParse(String)?EntityRef: no name|EntityValue: '&')/,
    'A bare & is not allowed: write &amp; for an ampersand',
  ],
  [
    /^EntityRef: expecting/,
    'An & begins an entity reference, which ends in ";": write &amp; for an ampersand',
  ],
  [/^Sequence '\]\]>'/, 'The characters "]]>" are not allowed in text: write ]]&gt;'],
  [
    /^(Double hyphen|Comment must not contain)/,
    'A comment cannot hold "--": part the hyphens, or end the comment with "-->"',
  ],
  [/^Comment not terminated/, unclosed('<!--', '"-->"', () => 'comment')],
  [/^CData section not finished/, unclosed('<![CDATA[', '"]]>"', () => 'CDATA section')],
  [/^ParsePI: PI \S+ never end/, unclosed('<?', '"?>"', () => 'processing instruction')],
  [/^ParsePI: PI (\S+) space/, 'A space must follow "<?$1"'],
  [/^xmlParsePI :/, 'A name must follow "<?"'],
  [/^xmlParsePITarget/, 'Names of processing instructions that begin with "xml" are reserved'],

  // The DTD.
  [
    /^(ATTLIST: no name for Attribute|Space required after the attribute default)/,
    beforeMarkup(unclosedDeclaration('ATTLIST')),
  ],
  [/^ATTLIST: no name for Attribute/, expected('the name of an attribute, or ">"')],
  [/^ATTLIST: no name for Element/, "An element's name must follow <!ATTLIST"],
  [
    /^Space required after the attribute type/,
    expected('#REQUIRED, #IMPLIED or a default value, after a space'),
  ],
  [/^'\(' required to start ATTLIST/, expected('a type such as CDATA, or choices such as (a | b)')],
  // libxml2 has no message for this one.
  [/^\(null\)$/, unclosed('<!ENTITY', 'the quote that ends its value', () => 'ENTITY declaration')],
  [/^xmlParseEntityDecl: entity/, unclosedDeclaration('ENTITY')],
  [/^'>' required to close NOTATION/, unclosedDeclaration('NOTATION')],
  // A stream may have let go of its start by now.
  [/^DOCTYPE improperly terminated/, 'The DOCTYPE is not closed: add ">"'],
  [
    /^Content error in the internal subset/,
    'Expected a declaration such as <!ELEMENT, or "]>" to end the DOCTYPE',
  ],
  [/^Content error in the external subset/, expected('a declaration such as <!ELEMENT')],
  [/^xmlParseDocTypeDecl/, "The root element's name must follow <!DOCTYPE"],
  [/^xmlParseEntityDecl: no name/, 'A name must follow <!ENTITY'],
  [/^xmlParseElementDecl: no name/, 'A name must follow <!ELEMENT'],
  [
    /^(xmlParseElementDecl|xmlParseElementContentDecl)/,
    expected('EMPTY, ANY or "(" after the name in <!ELEMENT'),
  ],
  [/^xmlParseElementMixedContentDecl/, expected('a name after "|"')],
  [
    /^xmlParseElementChildrenContentDecl : '/,
    'One group cannot have both "," and "|": add parentheses',
  ],
  [/^xmlParseElementChildrenContentDecl : depth/, 'The groups of a content model nest too deep'],
  [/^MixedContentDecl/, 'A content model with text is written as (#PCDATA) or (#PCDATA | a | b)*'],
  [/^ContentDecl : Name/, expected('a name or "(" in the content model')],
  [/^ContentDecl : ','/, expected('",", "|" or ")" in the content model')],
  [
    /^(xmlParseStringPEReference|PEReference): (no name|expecting)/,
    'A parameter entity reference is written as %name;, and a percent sign as &#37;',
  ],
  [
    /^PEReferences? ?:? forbidden/,
    'In the internal subset, a parameter entity reference can stand only between declarations',
  ],
  [/^(EntityValue: "|SystemLiteral ")/, expected('a quote')],
  [/^xmlAddNotationDecl: (\S+)/, 'The notation "$1" is declared twice'],
  [/^SAX\.xmlSAX2NotationDecl\((.*)\) externalID/, 'The notation "$1" needs SYSTEM or PUBLIC'],
];

/** What is left of a message without the names of libxml2's functions and options. */
function withoutInternals(message: string): string {
  return message
    .replace(/^(?:SAX\.)?(?:xml|html)[A-Z]\w+(?:\(.*?\))?\s*:?\s*/, '')
    .replace(/,? (?:use|try|see) (?:XML_PARSE_HUGE|xml[A-Z]).*| from xml[A-Z]\w+$/, '');
}

export function syntaxWording(error: RawError, scene: Scene | undefined): Wording {
  const message = error.message.trim();
  for (const [pattern, describe] of ROWS) {
    const match = pattern.exec(message);
    if (!match) continue;
    const words =
      typeof describe === 'string' ? match[0].replace(pattern, describe) : describe(error, scene);
    if (words !== undefined) return typeof words === 'string' ? { message: words } : words;
  }
  return { message: withoutInternals(message) };
}
