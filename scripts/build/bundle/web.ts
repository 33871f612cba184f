/*
 * Builds dist/ for browsers, twice.
 *
 * Bundlers get dist/web/, with a file for each module of the source. package.json tells them that none
 * has side effects, so they drop whole files whose exports a page does not use, tables and all. A page
 * without a bundler loads dist/browser.js, which is one file.
 */
import { dirname, join, resolve } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'rolldown';
import { FOR_BROWSERS, LIBRARIES } from '../entries.js';
import { root } from '../shell.js';
import { dist, inputOf, sourceOf } from './paths.js';

const LANGUAGE_CLASS = /^export class (Xsd|RelaxNg|Schematron) extends Schema\b/m;

/** Lets `schemaHints` have just those languages whose modules are in the page. */
const offerLanguages: Plugin = {
  name: 'offer-languages',
  resolveId(specifier, importer = '') {
    const target = resolve(dirname(importer), specifier.replace(/\.js$/, '.ts'));
    return target === sourceOf('validate/languages') ? sourceOf('validate/languages.web') : null;
  },
  transform(code) {
    const name = LANGUAGE_CLASS.exec(code)?.[1];
    if (name === undefined) return null;
    return `${code}
      import { offer } from ${JSON.stringify(sourceOf('validate/languages.web'))};
      offer('${name.toLowerCase()}', ${name});`;
  },
};

export async function buildForBrowsers(): Promise<void> {
  const entries = Object.entries(FOR_BROWSERS).map(([name, file]) => ({
    file,
    module: LIBRARIES[name as keyof typeof FOR_BROWSERS],
  }));
  const common = {
    cwd: root,
    platform: 'browser',
    transform: { target: 'es2022' },
    plugins: [offerLanguages],
  } satisfies BuildOptions;
  await build({
    ...common,
    input: entries.map(({ module }) => sourceOf(module)),
    output: {
      dir: dist,
      preserveModules: true,
      preserveModulesRoot: join(root, 'src'),
      // The loader names the binary as a file beside itself.
      entryFileNames: ({ facadeModuleId }) =>
        facadeModuleId === sourceOf('binary/loader.web') ? 'web-loader.js' : 'web/[name].js',
      comments: { jsdoc: false },
    },
  });
  await build({
    ...common,
    input: inputOf(Object.fromEntries(entries.map(({ file, module }) => [file, module]))),
    // What the other entries share with browser.js, they import from it.
    preserveEntrySignatures: 'allow-extension',
    output: {
      dir: dist,
      minify: true,
      codeSplitting: { groups: [{ name: 'browser', test: (id) => id === sourceOf('index') }] },
    },
  });
}
