// A page has the schema languages whose classes it uses, and pays for no other.
import { describe, expect, it } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { byEsbuild, byNoBundler, byVite, byWebpack, visit } from './bundlers.js';

const open = useBrowser();

/** Each accepts `<a/>` and refuses `<a><b/></a>`. */
const SCHEMAS = {
  'a.xsd':
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="string"/></schema>',
  'a.rng': '<element name="a" xmlns="http://relaxng.org/ns/structure/1.0"><empty/></element>',
  'a.sch': `<schema xmlns="http://purl.oclc.org/dsdl/schematron">
    <pattern><rule context="a"><report test="b">No b</report></rule></pattern></schema>`,
};

/** For each schema: `judged`, or the class that the errors ask for. */
function pageWith(...classes) {
  const imports = classes.map(
    (name) => `import { ${name} } from 'xmlwrap${name === 'Schematron' ? '/schematron' : ''}';`,
  );
  return {
    'src/index.js': `
      import { init, keepLanguages, memoryResolver, validate } from 'xmlwrap';
      ${imports.join('\n')}
      keepLanguages(${classes});
      const schemas = ${JSON.stringify(SCHEMAS)};
      const options = { schemaHints: true, resolver: memoryResolver(schemas) };
      function outcomeOf(href) {
        const [good, bad] = ['<a/>', '<a><b/></a>'].map((root) =>
          validate('<?xml-model href="' + href + '"?>' + root, options));
        if (bad.valid) return 'passed';
        return good.valid ? 'judged' : /keepLanguages\\((\\w+)/.exec(good.diagnostics[0].message)?.[1];
      }
      init().then(() => Object.keys(schemas).map(outcomeOf).join(' ')).catch(String)
        .then((text) => { document.body.textContent = text; });`,
  };
}

describe.each([
  ['Vite', byVite],
  ['webpack', byWebpack],
  ['esbuild', byEsbuild],
])('built by %s', (_, bundle) => {
  it.each([
    [[], 'Xsd RelaxNg Schematron', 240_000],
    [['Xsd', 'RelaxNg'], 'judged judged Schematron', 330_000],
    [['Schematron'], 'Xsd RelaxNg judged', 330_000],
  ])('a page that keeps %j gives "%s", within %i bytes', async (classes, outcome, budget) => {
    const { text, size } = await visit(open, await bundle(pageWith(...classes)));
    expect(text).toBe(outcome);
    expect(size).toBeLessThanOrEqual(budget);
  });
});

it.each([
  [[], 'judged judged Schematron'],
  [['Schematron'], 'judged judged judged'],
])('with no bundler, a page that imports %j gives "%s"', async (classes, outcome) => {
  expect((await visit(open, byNoBundler(pageWith(...classes)))).text).toBe(outcome);
});
