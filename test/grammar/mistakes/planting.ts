// Plants mistakes in a valid document. No edit changes the number of lines, so that several can be
// made at once, and each knows where it must be reported and what the report must name.
import { parse } from '../../../src/index.js';

/** The document with each start tag on one line, of its own, and with no comments. */
export function laidOut(source) {
  using doc = parse(source);
  return doc.root
    .toString()
    .replace(/<!--[^]*?-->|<\?[^]*?\?>/g, '')
    .replace(/(?<!^|\n *)<(?=[^/!])/g, '\n<');
}

export function elementsOf(text) {
  const all = [];
  let parent;
  let line = 1;
  for (const { 0: tag, 1: slash, 2: name, index } of text.matchAll(/\n|<(\/?)([^\s/>!]+)[^>]*>/g)) {
    if (tag === '\n') line++;
    else if (slash) [parent.to, parent] = [index + tag.length, parent.parent];
    else {
      const attributes = [...tag.matchAll(/ ([^\s=]+)="([^"]*)"/g)]
        .map(([written, name, value]) => ({ written, name, value }))
        .filter((each) => !each.name.startsWith('xmlns'));
      const element = { name, tag, attributes, line, parent, from: index, to: index + tag.length };
      if (parent?.last) parent.last.next = element;
      if (parent) parent.last = element;
      all.push(element);
      if (!tag.endsWith('/>')) parent = element;
    }
  }
  return all.map((each) => Object.assign(each, { whole: text.slice(each.from, each.to) }));
}

function misspelt(name, { below, pick }) {
  const start = name.indexOf(':') + 1;
  const at = start + below(name.length - start);
  const [before, letter, after] = [name.slice(0, at), name[at], name.slice(at + 1)];
  return pick([
    before + after,
    before + letter + letter + after,
    before + pick([...'aeiouxy']) + after,
    before + after.slice(0, 1) + letter + after.slice(1),
  ]);
}

const renamed = ({ whole, name }, other) =>
  `<${other}${whole.slice(name.length + 1).replace(new RegExp(`</${name}>$`), `</${other}>`)}`;
const withAttribute = ({ tag, name }, attribute) =>
  `<${name} ${attribute}${tag.slice(name.length + 1)}`;
const hasId = ({ whole }) => whole.includes(' xml:id=');
const linesIn = (text) => text.split('\n').length - 1;

const ofElement = (element, text, names, lines = [element.line]) => ({
  ...element,
  text,
  names,
  lines,
});
const ofTag = (element, text, ...names) => ({
  ...ofElement(element, text, names),
  to: element.from + element.tag.length,
});
const onAttribute = (plant) => (element, random) => {
  const attribute = random.pick(element.attributes);
  const edit = (text, name) => ofTag(element, element.tag.replace(attribute.written, text), name);
  return attribute && plant(attribute, edit, random);
};

/** Each gives an edit, or nothing if the element does not lend itself to it. */
export const KINDS = {
  'misspelt element'(element, random) {
    const name = misspelt(element.name, random);
    return ofElement(element, renamed(element, name), [name]);
  },
  'missing element': (element) =>
    !hasId(element) &&
    ofElement(
      element,
      '\n'.repeat(linesIn(element.whole)),
      [element.name],
      [element.parent.line, element.next?.line],
    ),
  'repeated element': (element) =>
    !hasId(element) &&
    ofElement(element, element.whole.replaceAll('\n', ' ') + element.whole, [element.name]),
  'unknown element': (element) => ofTag(element, `<zork>1</zork>${element.tag}`, 'zork'),
  'misplaced element'(element, _, text) {
    const { next, name, line, whole } = element;
    if (!next) return undefined;
    const first = next.whole + text.slice(element.to, next.from);
    const lines = [line, line + linesIn(first)];
    return { ...ofElement(element, first + whole, [name, next.name], lines), to: next.to };
  },
  'wrong namespace'(element) {
    const local = element.name.replace(/.*:/, '');
    if (local !== element.name) return ofElement(element, renamed(element, local), [local]);
    // A DTD sees a declaration as an attribute.
    return ofTag(element, withAttribute(element, 'xmlns="urn:wrong"'), local, 'xmlns');
  },
  'missing attribute': onAttribute(({ name }, edit) => name !== 'xml:id' && edit('', name)),
  'misspelt attribute': onAttribute(({ name, value }, edit, random) => {
    const other = misspelt(name, random);
    return edit(` ${other}="${value}"`, other);
  }),
  'surplus attribute': (element) => ofTag(element, withAttribute(element, 'zork="1"'), 'zork'),
  'bad attribute value': onAttribute(
    ({ name, value }, edit, random) =>
      name !== 'xml:id' && edit(` ${name}="${random.pick([`${value}x`, '% %'])}"`, name),
  ),
  'bad value': (element) =>
    !element.last &&
    ofElement(element, element.whole.replace(/>[^<\n]+</, '>1,5<'), [element.name]),
  'stray text': (element) => ofTag(element, `oops${element.tag}`, element.parent.name),
  'repeated ID'(element, random, text) {
    const id = random.pick([...text.slice(0, element.from).matchAll(/ xml:id="([^"]*)"/g)])?.[1];
    return (
      id &&
      !element.tag.includes('xml:id') &&
      ofTag(element, withAttribute(element, `xml:id="${id}"`), id)
    );
  },
  'dangling ID': onAttribute(
    ({ name }, edit) => name === 'linkend' && edit(' linkend="nowhere"', 'nowhere'),
  ),
};

export const edited = (text, edits) =>
  edits
    .toSorted((a, b) => b.from - a.from)
    .reduce((all, { from, to, text }) => all.slice(0, from) + text + all.slice(to), text);

/**
 * Up to `most` edits of each kind that on their own make the document invalid. `check` gives its
 * report.
 */
export function mistakesFor(text, check, random, most) {
  const elements = elementsOf(text).filter(({ parent }) => parent);
  return Object.entries(KINDS).flatMap(([kind, plant]) => {
    const found = [];
    for (
      let tries = 0, checks = 0;
      tries < 1000 && checks < 12 * most && found.length < most;
      tries++
    ) {
      const edit = plant(random.pick(elements), random, text);
      if (!edit) continue;
      checks++;
      const { valid, wellFormed } = check(edited(text, [edit]));
      if (wellFormed && !valid) found.push({ ...edit, kind });
    }
    return found;
  });
}

/** Groups of four, whose edits do not overlap. */
export function inFours(mistakes, { below }) {
  const left = [...mistakes];
  const groups = [];
  while (left.length > 0) {
    const [edit] = left.splice(below(left.length), 1);
    const isApart = ({ from, to }) => to < edit.from || from > edit.to;
    const group = groups.find((each) => each.length < 4 && each.every(isApart));
    if (group) group.push(edit);
    else groups.push([edit]);
  }
  return groups.filter((group) => group.length === 4);
}

export const reports = ({ line, message }, { lines, names }) =>
  lines.includes(line) && names.some((name) => message.includes(`"${name}"`));
