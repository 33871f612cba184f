// Random HTML, and all that a program can see of it once it is parsed.
import fc from 'fast-check';

const NAMES =
  `html head body title meta script style p div a b i br img ul li table tr td th select option
  form input textarea iframe noframes xmp plaintext noscript pre h1 dl dt dd section svg:a P DIV`.split(
    /\s+/,
  );
const ATTRIBUTES = [
  ' a',
  ' a="1"',
  " b='&amp;&reg_id=2&copy'",
  ' c=d/e',
  ' checked',
  ' X = "é\r\n"',
  ' x:y="&#65;&#x;z"',
  ' 1="2"',
  ' "',
  ' /',
  ' d="',
  ' id=1',
  ' id',
  ' id=""',
  ' name="1"',
  ' xml:id=1',
  ' \x01',
  ' e="\x02\uffff"',
  ' f=\x1f',
];
const SCRAPS = [
  ...`a é 😀 < > </ <3 <= & &amp; &amp &nbsp; &nbsp &colon; &é; &#233; &#xE9 &#150; &#0; &#; &#1114112; <!--c--> <!--
  --> --!> <!--> <![CDATA[x]]> <!x> <?a?> <?a> <? <!DOCTYPE> " ' \x01 \0 \ufffe
  <!--\x01--> <!--abc\x01d--> <?a\x02?> <\x01a> <!DOCTYPE\x01>`.split(/\s+/),
  ...[' ', '\n', '\r\n', '\r', '\t', '\f', '< ', '<?a b?>', '<!doctype html>'],
  '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN" "b">',
  "<!DOCTYPE a SYSTEM 'b' c>",
  "<!DOCTYPE a PUBLIC 'b' 'c'>",
  '<!DOCTYPE a PUBLIC "b\x01" "c">',
  '<!DOCTYPE a SYSTEM "b\x01">',
  '<!DOCTYPE a SYSTEM "é.dtd">',
  '<!DOCTYPE a SYSTEM b>',
  ' '.repeat(999),
];
const LABELS =
  `utf-8 UTF8 iso-8859-1 ISO-8859-2 iso-8859-3 iso-8859-7 iso-8859-15 iso-8859-12 iso-latin-1 latin1
  us-ascii windows-1252 gbk Shift_JIS euc-jp iso-2022-jp ucs-2 ucs-4 utf-16 none`
    .split(/\s+/)
    .concat('', ' utf-8', 'utf-8;');
/** Each is one byte. They make stray, short, overlong and surrogate sequences in UTF-8. */
const BYTES = '\xe9 \xe9\xe8 \x80 \xa5 \xff \xc3 \xe2\x82 \xc0\xbc \xc0\x80 \xed\xa0\x80'.split(
  ' ',
);

const name = fc.constantFrom(...NAMES);
const startTag = fc
  .tuple(
    name,
    fc.array(fc.constantFrom(...ATTRIBUTES), { maxLength: 2 }),
    fc.constantFrom('>', '>', '>', '/>', ''),
  )
  .map(([tag, attributes, end]) => `<${tag}${attributes.join('')}${end}`);
const endTag = fc
  .tuple(name, fc.constantFrom('>', '>', ' >', ' a>', ''))
  .map(([tag, end]) => `</${tag}${end}`);

const piece = fc.oneof(
  name.map((tag) => `<${tag}>`),
  startTag,
  endTag,
  fc.constantFrom(...SCRAPS),
  fc.constantFrom(...SCRAPS),
);

export const soup = fc
  .array(piece, { minLength: 1, maxLength: 14 })
  .map((pieces) => pieces.join(''));

export const label = fc.constantFrom(...LABELS);
const declaration = label.chain((charset) =>
  fc.constantFrom(
    `<meta charset="${charset}">`,
    `<meta http-equiv="Content-Type" content="text/html; charset=${charset}">`,
    `<META CONTENT='a;charset =${charset}' HTTP-EQUIV=content-type />`,
    `<meta content="charset=${charset}">`,
    `<?xml version="1.0" encoding="${charset}"?>`,
  ),
);
/** Near the end, what the bindings keep of a name depends on whether their buffer has moved. */
const NAMED = ['&a$;', '<?$>'].map((place) => place + '.'.repeat(250));
const PLACES = ['$', '$', '<p a="$">', '<p $>', '<!--$-->', '<script>$', '<?a $?>', ...NAMED];
const placed = (texts) =>
  fc
    .tuple(fc.constantFrom(...PLACES), fc.constantFrom(...texts))
    .map(([place, text]) => place.replace('$', text));
const foreign = placed(['é', 'жя', '€', '😀', '\ufeff']);
const pagePiece = fc.oneof(piece, declaration, foreign);
const several = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 8 });
const text = several(pagePiece).map((pieces) => pieces.join(''));
const utf16 = fc
  .tuple(fc.constantFrom('\ufeff', '<?xml?>', ''), text, fc.boolean())
  .map(([start, rest, isBig]) => {
    const bytes = Buffer.from(start + rest, 'utf16le');
    return isBig ? bytes.swap16() : bytes;
  });
const mixed = several(
  fc.oneof(
    { arbitrary: pagePiece.map((each) => Buffer.from(each)), weight: 2 },
    { arbitrary: placed(BYTES).map((each) => Buffer.from(each, 'latin1')), weight: 1 },
  ),
).map((pieces) => Buffer.concat(pieces));

/** Strings and bytes that say, rightly or not, how they are encoded. */
export const encoded = fc.oneof(text, mixed, mixed, utf16);

function outlineOf(node) {
  const type = node.type();
  if (type !== 'element') return [type, node.toString({ type: 'xml', encoding: 'UTF-8' })];
  const attributes = node.attrs().map((attribute) => [attribute.name(), attribute.value()]);
  return [node.name(), node.line(), attributes, ...node.childNodes().map(outlineOf)];
}

/** Of the document that `parse` gives. */
export function outline(parse) {
  let doc;
  try {
    doc = parse();
  } catch {
    return 'throws';
  }
  const { name, externalId, systemId } = doc.getDtd() ?? {};
  return {
    top: doc.root() ? doc.find('/node()').map(outlineOf) : [],
    doctype: [name, externalId, systemId],
    encoding: doc.encoding(),
    errors: doc.errors.map((error) => ({ ...error, message: error.message })),
  };
}
