// Random documents, and random damage to them.
import fc from 'fast-check';

const one = (...choices: string[]) => fc.constantFrom(...choices);
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((all) => all.join(''));
const some = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { maxLength }).map((all) => all.join(''));
const maybe = (part: fc.Arbitrary<string>) => fc.oneof(one(''), part);

const name = one('a', 'b', 'p:c', 'xmlns', 'xmlns:p', 'xml:space', ':', 'a:b:c', 'é-1', '名前');
const space = one(' ', ' ', '\n', '\r\n', '\t', '  ', '\r');
const words = one('x', 'some words', 'é', '€', '😀', '>', ']', ']]x', '-x', '?x', '=', '/', ';');
const prose = some(fc.oneof(words, space), 5);
const reference = one('&amp;', '&lt;', '&quot;', '&#10;', '&#x20AC;', '&#59;', '&#13;', '&#9;');
const comment = joined(one('<!--'), prose, one('-->'));
const instruction = joined(one('<?p', '<?xml-s', '<?a:b'), maybe(joined(space, prose)), one('?>'));
const section = joined(one('<![CDATA['), some(fc.oneof(prose, one('<a>', '&x;')), 3), one(']]>'));
const misc = some(fc.oneof(space, comment, instruction), 2);

function element(references: fc.Arbitrary<string>, depth: number): fc.Arbitrary<string> {
  const value = fc
    .tuple(one('"', "'"), some(fc.oneof(prose, references), 3))
    .map(([quote, text]) => quote + text + quote);
  const attributes = fc
    .uniqueArray(fc.tuple(name, space, one('=', '=', ' = '), value), {
      maxLength: 3,
      selector: ([key]) => key,
    })
    .map((all) => all.map(([key, gap, equals, text]) => gap + key + equals + text).join(''));
  const children = depth > 0 ? [element(references, depth - 1)] : [];
  const part = fc.oneof(prose, references, comment, instruction, section, ...children, ...children);
  return fc
    .tuple(name, attributes, maybe(space), some(part, 5), fc.boolean())
    .map(([tag, given, gap, content, isShort]) =>
      isShort && !content ? `<${tag}${given}${gap}/>` : `<${tag}${given}>${content}</${tag}${gap}>`,
    );
}

const declaration = joined(
  one('<?xml version="1.0"', "<?xml version = '1.1'"),
  one('', ' encoding="UTF-8"', "\nencoding='utf-8'"),
  one('', ' standalone="yes"', ' standalone="no" '),
  one('?>'),
);

const markupDeclaration = one(
  '<!ENTITY e "again">',
  '<!ENTITY lt "&#38;#60;">',
  '<!ENTITY % e "<!ENTITY g \'hidden\'>">',
  '<!ENTITY % x SYSTEM "x.dtd">',
  '%e;',
  '<!ENTITY g "late">',
  '<!ENTITY n PUBLIC " -//A\n B " "n.png" NDATA png>',
  '<!NOTATION png SYSTEM "png">',
  '<!ELEMENT a (#PCDATA | b)*>',
  '<!ELEMENT b (a?, (b | p:c)+)>',
  '<!ATTLIST a b NMTOKENS " 1  2 " xmlns CDATA #FIXED "urn:d">',
  '<!ATTLIST p:c xmlns:p CDATA "&e;" a (x|y) #IMPLIED>',
);
const doctype = joined(
  one('<!DOCTYPE a', '<!DOCTYPE a SYSTEM "a.dtd"', "<!DOCTYPE a PUBLIC 'p' 'a.dtd'"),
  one(' [<!ENTITY e "té\nxt &amp; &#x41;"><!ENTITY m "<b a=\'&e;\'>&e;<![CDATA[c]]></b>d">'),
  one('<!ENTITY x SYSTEM "x.xml#part" >'),
  some(fc.oneof(markupDeclaration, markupDeclaration, misc), 4),
  one(']>', '] >'),
);
const entities = fc.oneof(reference, one('&e;', '&e;', '&e;', '&m;', '&x;', '&g;'));

/** Without a DOCTYPE. Nearly all are well-formed. */
export const plainDocument = joined(
  one('', '', '\ufeff'),
  maybe(declaration),
  misc,
  element(reference, 2),
  misc,
);

/** Some refer to an entity where it is not allowed. */
export const typedDocument = joined(maybe(declaration), misc, doctype, misc, element(entities, 1));

const debris = fc.oneof(
  one(...'<>&;"\'=/!?-[]%#: \nxX1é€\0\x0b\uffff').map((text) => Buffer.from(text)),
  one('', '', '<a>', '</a>', ']]>', '--', '&u;', '&#0;', '<?xml ?>', ' a="1"').map((text) =>
    Buffer.from(text),
  ),
  fc.constantFrom(0x80, 0xff).map((byte) => Buffer.of(byte)),
);

/**
 * The document's bytes with one thing put in, changed or taken out, or cut short. No character is
 * broken up, since node-expat takes the remains of one for a letter.
 */
export const damaged = (document: fc.Arbitrary<string>) =>
  fc
    .tuple(document, fc.noBias(fc.nat()), fc.constantFrom(0, 0, 1, 1, 3, Infinity), debris)
    .map(([text, place, lost, added]) => {
      const characters = [...text].map((character) => Buffer.from(character));
      const at = place % characters.length;
      if (lost === Infinity) return Buffer.concat(characters.slice(0, at));
      return Buffer.concat(characters.toSpliced(at, lost, added));
    });

export const chunkSizes = fc.array(fc.constantFrom(1, 2, 3, 7, 20, 50, 1000), {
  minLength: 1,
  maxLength: 5,
});
