// Random schemas, each in both syntaxes and with documents that follow it more or less.
import { dice } from '../support/oracles.js';
import { rng } from '../support/schemas.js';

/** A pattern or a name class: its XML, its compact form, and a way to make something that matches. */
const form = (xml, compact, sample: (out?, depth?) => any = () => undefined) => ({
  xml,
  compact,
  sample,
});
const wrap = (tag, parts, attributes = '') =>
  `<${tag}${attributes}>${parts.map(({ xml }) => xml).join('')}</${tag}>`;

const NAMES = ['a', 'b', 'c', 'd', 'p:a', 'p:b'];
const WORDS = ['1', '01', '2', 'x', 'x y', ' x', '', ' ', '1 2', 'true'];
const DEFINITIONS = ['x', 'y', 'z'];

export function randomSchemas(seed, count) {
  const { below, pick, some } = dice(seed);
  const word = (out) => out.content.push(pick(WORDS));
  let definitions;

  function name(chosen = pick(NAMES)) {
    return form(`<name ns="">${chosen}</name>`, chosen, () => chosen);
  }

  function nameClass() {
    const [one, other] = [name(), name()];
    if (below(5) > 0) return one;
    const any = () => pick(NAMES);
    return pick([
      form(wrap('choice', [one, other]), `${one.compact} | ${other.compact}`, () =>
        pick([one, other]).sample(),
      ),
      form('<anyName/>', '*', any),
      form(`<anyName>${wrap('except', [one])}</anyName>`, `* - ${one.compact}`, any),
      form('<anyName><except><nsName ns="urn:p"/></except></anyName>', '* - p:*', any),
      form(`<nsName ns="urn:p">${wrap('except', [one])}</nsName>`, `p:* - ${one.compact}`, any),
    ]);
  }

  function combination(part) {
    const parts = some(2, 3, part);
    const [tag, sign] = pick([
      ['group', ','],
      ['choice', '|'],
      ['choice', '|'],
      ['interleave', '&'],
    ]);
    return form(
      wrap(tag, parts),
      `(${parts.map(({ compact }) => compact).join(` ${sign} `)})`,
      (out, depth) => {
        const chosen =
          sign === '|' ? [pick(parts)] : sign === '&' && below(2) ? parts.toReversed() : parts;
        for (const each of chosen) each.sample(out, depth);
      },
    );
  }

  function repetition(item) {
    const [tag, sign, least, most] = pick([
      ['optional', '?', 0, 1],
      ['zeroOrMore', '*', 0, 2],
      ['oneOrMore', '+', 1, 2],
    ]);
    return form(wrap(tag, [item]), `(${item.compact})${sign}`, (out, depth) =>
      some(least, most, () => item.sample(out, depth)),
    );
  }

  function value() {
    const [text, [type, prefixed]] = [
      pick(['1', '2']),
      pick([
        ['token', 'token'],
        ['string', 'string'],
        ['int', 'xsd:int'],
      ]),
    ];
    return form(`<value type="${type}">${text}</value>`, `${prefixed} "${text}"`, (out) =>
      out.content.push(text),
    );
  }

  function data(depth) {
    const type = pick(['int', 'token', 'boolean', 'NCName']);
    const kind = below(depth > 0 ? 8 : 4);
    if (kind < 2) return value();
    if (kind < 4) return form(`<data type="${type}"/>`, `xsd:${type}`, word);
    if (kind === 4) return combination(() => data(depth - 1));
    const inner = pick([data(depth - 1), value(), repetition(data(0))]);
    return kind === 5
      ? form(
          `<data type="${type}">${wrap('except', [inner])}</data>`,
          `(xsd:${type} - (${inner.compact}))`,
          word,
        )
      : form(wrap('list', [inner]), `list { ${inner.compact} }`, word);
  }

  function element(depth) {
    const [names, inner] = [nameClass(), below(4) === 0 ? data(2) : pattern(depth - 1)];
    return form(
      wrap('element', [names, inner]),
      `element ${names.compact} { ${inner.compact} }`,
      (out, level) => {
        const [tag, own] = [names.sample(), { attributes: new Map(), content: [] }];
        if (level < 5) inner.sample(own, level + 1);
        // One mistake in some of the elements.
        const slip = below(24);
        if (slip === 0) own.content.splice(below(own.content.length), 1);
        if (slip === 1) own.content.reverse();
        if (slip === 2) word(own);
        if (slip === 3) own.attributes.set(pick(NAMES), pick(WORDS));
        const attributes = [...own.attributes].map(([key, text]) => ` ${key}="${text}"`).reverse();
        out.content.push(
          `<${tag} xmlns:p="urn:p"${attributes.join('')}>${own.content.join('')}</${tag}>`,
        );
      },
    );
  }

  function attribute() {
    const [names, inner] = [nameClass(), pick([form('<text/>', 'text', word), data(1), data(0)])];
    return form(
      wrap('attribute', [names, inner]),
      `attribute ${names.compact} { ${inner.compact} }`,
      (out) => {
        const own = { content: [] };
        inner.sample(own);
        out.attributes.set(names.sample(), own.content.join(''));
      },
    );
  }

  function pattern(depth) {
    const kind = below(depth > 0 ? 16 : 6);
    const target = pick(DEFINITIONS);
    if (kind === 0) return form('<text/>', 'text', word);
    if (kind === 1)
      return below(5) ? form('<empty/>', 'empty') : form('<notAllowed/>', 'notAllowed');
    if (kind < 4) return attribute();
    if (kind < 6)
      return form(`<ref name="${target}"/>`, target, (out, level) =>
        definitions[target].sample(out, level),
      );
    if (kind < 9) return element(depth);
    if (kind < 13) return combination(() => pattern(depth - 1));
    const inner = pattern(depth - 1);
    return kind < 15 || below(2)
      ? repetition(inner)
      : form(wrap('mixed', [inner]), `mixed { ${inner.compact} }`, inner.sample);
  }

  return some(count, count, () => {
    definitions = Object.fromEntries(
      DEFINITIONS.map((each) => [each, below(8) ? element(2) : pattern(2)]),
    );
    const start = element(4);
    const parts = Object.entries<any>(definitions);
    const xml = rng(
      wrap('start', [start]) +
        parts.map(([key, each]) => wrap('define', [each], ` name="${key}"`)).join(''),
    );
    const document = () => {
      const out = { content: [] };
      try {
        start.sample(out, 0);
      } catch (error) {
        // A loop of references, which makes the schema faulty.
        if (!(error instanceof RangeError)) throw error;
      }
      return out.content[0] ?? '<a/>';
    };
    return {
      xml: xml.replace('<grammar', '<grammar xmlns:p="urn:p"'),
      compact: `namespace p = "urn:p"\nstart = ${start.compact}\n${parts.map(([key, each]) => `${key} = ${each.compact}`).join('\n')}`,
      documents: some(8, 8, document),
    };
  });
}
