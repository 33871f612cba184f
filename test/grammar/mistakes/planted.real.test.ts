import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { docBookArticle } from '../../../scripts/bench/docbook-article.js';
import { debianPackage } from '../../../scripts/build/apt.js';
import { manifestOf, unpackSuite } from '../../../scripts/conformance/archives.js';
import { parse, validate } from '../../../src/index.js';
import { loadSchema } from '../../../src/node-entry.js';
import { seeded } from '../../support/random-documents.js';
import { edited, inFours, KINDS, laidOut, mistakesFor, reports } from './planting.js';

const docBookSchema = async (kind) =>
  loadSchema(
    join(
      await debianPackage('docbook5-xml'),
      `usr/share/xml/docbook/schema/${kind}/5.0/docbook.${kind}`,
    ),
  );

const docBook = (kind) => async () => ({
  schema: await docBookSchema(kind),
  sources: [docBookArticle(3), docBookArticle(6)],
});

/** The valid documents of a case of the `real` suite that are of a middling size. */
const real = (id, most) => async () => {
  const folder = await unpackSuite('real');
  const { schemas, documents } = manifestOf(folder).find((each: any) => each.id === id) as any;
  const sources = documents
    .filter(({ valid }) => valid)
    .map(({ file }) => readFileSync(join(folder, file)))
    .filter(({ length }) => length > 5000 && length < 60_000);
  return { schema: await loadSchema(join(folder, schemas[0])), sources: sources.slice(0, most) };
};

const except = (...kinds) => Object.keys(KINDS).filter((kind) => !kinds.includes(kind));

test.each([
  // The article has no typed text, UBL no typed attributes or IDs, and TEI refers to IDs by URIs.
  ['DocBook by its DTD', docBook('dtd'), except('bad value')],
  ['DocBook by its XSD', docBook('xsd'), except('bad value')],
  ['DocBook by RELAX NG', docBook('rng'), except('bad value')],
  ['UBL', real('ubl', 4), except('bad attribute value', 'repeated ID', 'dangling ID')],
  ['TEI', real('tei', 2), except('bad value', 'dangling ID')],
])(
  'mistakes planted in %s are reported once, on their line and by name',
  async (title, load, kinds) => {
    const { schema, sources } = await load();
    const random = seeded(16);
    const planted = [];
    const missed = [];
    const others = [];
    let errors = 0;
    for (const text of sources.map(laidOut)) {
      const check = (source) => validate(source, { schema });
      expect(check(text).valid).toBe(true);
      for (const group of inFours(mistakesFor(text, check, random, 24 / sources.length), random)) {
        const found = check(edited(text, group)).diagnostics.filter(
          ({ severity }) => severity !== 'warning',
        );
        errors += found.length;
        planted.push(...group);
        for (const mistake of group) {
          const index = found.findIndex((error) => reports(error, mistake));
          if (index < 0) missed.push(`${mistake.kind} ${mistake.names} on line ${mistake.lines}`);
          else found.splice(index, 1);
        }
        others.push(...found.map(({ line, message }) => `${line}: ${message}`));
      }
    }
    const reported = planted.length - missed.length;
    console.log(
      `${title}: ${reported} of ${planted.length} mistakes reported, in ${errors} errors`,
    );
    expect(kinds.filter((kind) => !planted.some((each) => each.kind === kind))).toEqual([]);
    expect(reported / planted.length, missed.join('\n')).toBeGreaterThanOrEqual(0.98);
    expect(reported / errors, others.join('\n')).toBeGreaterThanOrEqual(0.85);
  },
  120_000,
);

test.each(['dtd', 'xsd', 'rng'])(
  'bytes and trees get the same errors from the %s',
  async (kind) => {
    const schema = await docBookSchema(kind);
    const text = laidOut(docBookArticle(2));
    const random = seeded(1);
    const check = (source) => validate(source, { schema });
    for (const group of inFours(mistakesFor(text, check, random, 4), random)) {
      using tree = parse(edited(text, group));
      expect(tree.validate(schema)).toEqual(check(edited(text, group)));
    }
  },
  60_000,
);

test.each([
  ['rng-blames-ancestor/docbook5.xml', [[8, /^Attribute "rol" .* Did you mean "role"\?$/]]],
  [
    'rng-four-mistakes/input.xml',
    [
      [5, /^Element "emphasys" is not allowed in "para"\. Did you mean "emphasis"\?$/],
      [6, /^Attribute "spacing" must be "compact" or "normal", not "tight"$/],
      [11, /^"section" needs .*"title".* before "para"$/],
      [15, /^"xref" needs the attribute .*"linkend"/],
    ],
  ],
])(
  '%s',
  async (file, errors) => {
    const source = readFileSync(new URL(`fixtures/${file}`, import.meta.url));
    const { diagnostics } = validate(source, { schema: await docBookSchema('rng') });
    expect(diagnostics).toMatchObject(
      errors.map(([line, message]) => ({ line, message: expect.stringMatching(message) })),
    );
  },
  60_000,
);
