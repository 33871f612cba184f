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
];
const SCRAPS = [
  ...`a é 😀 < > </ <3 <= & &amp; &amp &nbsp; &nbsp &colon; &é; &#233; &#xE9 &#150; &#0; &#; &#1114112; <!--c--> <!--
  --> --!> <!--> <![CDATA[x]]> <!x> <?a?> <?a> <? <!DOCTYPE> " ' \x01 \0`.split(/\s+/),
  ...[' ', '\n', '\r\n', '\r', '\t', '\f', '< ', '<?a b?>', '<!doctype html>'],
  '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN" "b">',
  "<!DOCTYPE a SYSTEM 'b' c>",
];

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

export const soup = fc
  .array(
    fc.oneof(
      name.map((tag) => `<${tag}>`),
      startTag,
      endTag,
      fc.constantFrom(...SCRAPS),
      fc.constantFrom(...SCRAPS),
    ),
    { minLength: 1, maxLength: 14 },
  )
  .map((pieces) => pieces.join(''));

function outlineOf(node) {
  const type = node.type();
  if (type !== 'element') return [type, node.toString({ type: 'xml' })];
  const attributes = node.attrs().map((attribute) => [attribute.name(), attribute.value()]);
  return [node.name(), node.line(), attributes, ...node.childNodes().map(outlineOf)];
}

export function outline(doc) {
  const { name, externalId, systemId } = doc.getDtd() ?? {};
  const top = doc.root() ? doc.find('/node()').map(outlineOf) : [];
  // What is reported of characters that XML lacks depends on how far the bindings look ahead.
  const errors = doc.errors
    .filter(({ message }) => !/^(?:Invalid char in|Char 0x)/.test(message))
    .map(({ code, line, message }) => [code, line, message.split('\n')[0]]);
  return { top, doctype: [name, externalId, systemId], errors };
}
