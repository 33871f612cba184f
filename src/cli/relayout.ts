// A tree has forgotten how its text was spelled: references, quotes, the breaks between attributes.
// So `format` lets the serialiser decide on the whitespace between tags, and moves only that into the source.

/** Where some text lies between two pieces of markup. It may be empty. */
interface Gap {
  readonly start: number;
  readonly end: number;
}

/** The ends of the constructs whose content is not markup, by their starts. */
const CLOSERS: Partial<Record<string, string>> = { '<!--': '-->', '<?': '?>', '"': '"', "'": "'" };

/** The index after the tag, comment, instruction or DOCTYPE that begins at `start`. */
function endOfMarkup(xml: string, start: number, signs: RegExp): number {
  signs.lastIndex = start;
  for (let depth = 0, match; (match = signs.exec(xml));) {
    const closer = CLOSERS[match[0]];
    if (closer) signs.lastIndex = xml.indexOf(closer, signs.lastIndex) + closer.length;
    else depth += match[0] === '<' ? 1 : -1;
    if (depth === 0) return signs.lastIndex;
  }
  return xml.length;
}

/**
 * The gaps of well-formed `xml` from `from` on: one before each piece of markup, and one at the end.
 * A CDATA section counts as text, and `<a/>` has the gap that `<a></a>` has.
 */
function* gapsOf(xml: string, from: number): Generator<Gap, undefined> {
  const signs = /<!--|<\?|["'<>]/g;
  let start = from;
  for (let at = from; (at = xml.indexOf('<', at)) >= 0;) {
    if (xml.startsWith('<![CDATA[', at)) {
      at = xml.indexOf(']]>', at);
      continue;
    }
    yield { start, end: at };
    start = at = endOfMarkup(xml, at, signs);
    if (xml[at - 2] === '/') yield { start, end: start };
  }
  yield { start, end: xml.length };
}

const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/** The first line end of `text`. */
function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/**
 * `source` with the whitespace between markup that `model` has. `model` is the same document,
 * serialised with line feeds and without an XML declaration.
 */
export function relayout(source: string, model: string): string {
  const eol = lineEndOf(source);
  const from = /^<\?xml\s/.test(source) ? source.indexOf('?>') + 2 : 0;
  const wanted = gapsOf(model, 0);
  const pieces: string[] = [];
  let copied = 0;
  for (const { start, end } of gapsOf(source, from)) {
    const gap = wanted.next().value;
    if (!gap) throw new Error('The formatted document has less markup than its source');
    const endsLine = start === from ? from > 0 : end === source.length;
    const space = endsLine ? '\n' : model.slice(gap.start, gap.end);
    const old = source.slice(start, end);
    if (!isBlank(old) || !isBlank(space) || old.replace(/\r\n?/g, '\n') === space) continue;
    pieces.push(source.slice(copied, start), space.replaceAll('\n', eol));
    copied = end;
  }
  if (!wanted.next().done)
    throw new Error('The formatted document has more markup than its source');
  return pieces.join('') + source.slice(copied);
}

/** A `<`, or a run of ISO-2022-JP in which that byte is part of another character. */
// eslint-disable-next-line no-control-regex
const OPENER = /<|\x1b(?:\$|\(I)[^\x1b]*/g;

/** The stretches of `bytes` before, between and after the characters `<`, one character a byte. */
function* stretchesOf(bytes: Uint8Array): Generator<string, undefined> {
  const text = Buffer.from(bytes).toString('latin1');
  let start = 0;
  for (const { 0: match, index } of text.matchAll(OPENER)) {
    if (match !== '<') continue;
    yield text.slice(start, index);
    start = index + 1;
  }
  yield text.slice(start);
}

/**
 * Makes the changes from `before` to `after` in the `bytes` of a legacy encoding. Encoding `after`
 * anew would not do: such an encoding has several codes for some characters, and vendors' extensions.
 */
export function relayoutBytes(bytes: Uint8Array, before: string, after: string): Uint8Array {
  const [olds, news] = [before.split('<'), after.split('<')];
  const gapAt = (stretch: string): number => stretch.lastIndexOf('>') + 1;
  const stretches = Array.from(stretchesOf(bytes), (stretch, i) => {
    const wanted = news[i] as string;
    if (wanted === olds[i]) return stretch;
    const at = gapAt(stretch);
    const shifts = stretch.slice(at).replace(/[ \t\r\n]+/g, '');
    return stretch.slice(0, at) + shifts + wanted.slice(gapAt(wanted));
  });
  return Buffer.from(stretches.join('<'), 'latin1');
}
