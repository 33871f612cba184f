// The packages that take the place of a native binding in a dependency tree, under its own name.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, posix } from 'node:path';
import { API_VERSIONS } from '../../src/compat/shared/api-versions.js';
import { BINARIES } from './entries.js';
import { root } from './shell.js';

export type StandIn = keyof typeof API_VERSIONS;

/** The files of each binding that programs import, and the export that each stands for, if only one. */
const MODULES: Record<StandIn, Record<string, string | undefined>> = {
  libxmljs2: {
    index: undefined,
    'lib/document': 'Document',
    'lib/element': 'Element',
    'lib/sax_parser': undefined,
  },
  libxmljs: Object.fromEntries(
    [
      'index',
      ...'index api document node parse sax types'.split(' ').map((name) => `lib/${name}`),
    ].map((name) => [`dist/${name}`, undefined]),
  ),
  'libxmljs-0.19': {
    index: undefined,
    'lib/comment': 'Comment',
    'lib/document': 'Document',
    'lib/element': 'Element',
    'lib/pi': 'ProcessingInstruction',
    'lib/sax_parser': undefined,
    'lib/text': 'Text',
  },
  'node-expat': { 'lib/node-expat': undefined },
};

export const STAND_INS = Object.keys(MODULES) as StandIn[];

/** The two generations of libxmljs are versions of one package. */
export const packageName = (name: StandIn): string => `xmlwrap-${name.replace(/-[\d.]+$/, '')}`;

/** A file of dist/ and all that it requires. */
function requiredBy(entry: string): Set<string> {
  const files = new Set([entry]);
  for (const file of files) {
    const code = readFileSync(join(root, 'dist', file), 'utf8');
    for (const [, name = ''] of code.matchAll(/\brequire\("([^"]+)"\)/g)) {
      if (name.startsWith('./')) files.add(name.slice(2));
      else if (!isBuiltin(name))
        throw new Error(`A stand-in cannot depend on ${name}, as ${file} does`);
    }
  }
  return files;
}

/** Fills `folder` with a stand-in's files, and returns the fields that its manifest needs. */
export function stageStandIn(name: StandIn, folder: string): Record<string, unknown> {
  const write = (file: string, content: string): void => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), content);
  };
  const code = requiredBy(`${name}.cjs`);
  for (const file of [
    ...code,
    ...BINARIES.filter((binary) => code.has(`${binary}.cjs`)),
    'types',
    'THIRD-PARTY-NOTICES.txt',
  ])
    cpSync(join(root, 'dist', file), join(folder, 'xmlwrap', file), { recursive: true });
  cpSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  const manual = name === 'node-expat' ? name : 'libxmljs';
  cpSync(join(root, `docs/${manual}.md`), join(folder, 'README.md'));

  for (const [module, member] of Object.entries(MODULES[name])) {
    const core = `./${posix.relative(posix.dirname(module), 'xmlwrap')}`;
    const types = `'${core}/types/src/compat/${name}/index.js'`;
    write(
      `${module}.js`,
      `module.exports = require('${core}/${name}.cjs')${member ? `.${member}` : ''};\n`,
    );
    write(
      `${module}.d.ts`,
      member
        ? `import { ${member} } from ${types};\nexport = ${member};\n`
        : `export * from ${types};\n${name === 'libxmljs' ? `export { default } from ${types};\n` : ''}`,
    );
  }
  const [main = ''] = Object.keys(MODULES[name]);
  // There is no `exports`, since the bindings have none and programs import their inner files.
  return {
    name: packageName(name),
    version: API_VERSIONS[name],
    description: `The API of ${name} on xmlwrap: libxml2 in WebAssembly, with nothing to compile`,
    type: 'commonjs',
    main: `${main}.js`,
    types: `${main}.d.ts`,
  };
}
