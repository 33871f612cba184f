/*
 * Splits the code for Node into the core and the PARTS of entries.ts, and makes each part load on
 * first use. So code may touch another part's exports only inside functions.
 *
 * A part is a function of the core's exports, and only the core requires it. A test runner may have
 * emptied the cache of modules by then, and a part that required the core would get a second one.
 */
import { join, relative, sep } from 'node:path';
import type { Plugin } from 'rolldown';
import { LIBRARIES, OUTSIDE_CORE, PARTS } from '../entries.js';
import { root } from '../shell.js';
import { sourceOf } from './paths.js';

/** An entry point that is thrown away. It makes the core hold `lazily`, which no source imports. */
const KEEPER = '\0keeper';

const takes = (list: string, module: string): boolean =>
  list.split(/\s+/).some((each) => `${module}/`.startsWith(`${each}/`));

/** The chunk of a module, or null to leave that to the bundler. */
export function partOf(id: string): string | null {
  const module = relative(join(root, 'src'), id).replaceAll(sep, '/').replace(/\.ts$/, '');
  // Node scans an entry point once more for an `import`, so it holds nothing but its exports.
  if (id === KEEPER || Object.values(LIBRARIES).includes(module) || takes(OUTSIDE_CORE, module))
    return null;
  return Object.entries(PARTS).find(([, list]) => takes(list, module))?.[0] ?? 'core';
}

const NAMES = Object.keys(PARTS);
const STRICT = '"use strict";\n';
const CORE = /^(?:const require_core = )?require\("\.\/shared-core\.cjs"\);\n/m;
const PART = new RegExp(
  String.raw`^(?:const (\S+) = )?require\("\./shared-(${NAMES.join('|')})\.cjs"\);\n`,
  'gm',
);
const GETTER = /^Object\.defineProperty\(exports, "(\S+)", \{[^}]*return (\S+);\s+\}\s+\}\);\n?/gm;

/** The code without its getters, and an object that says the same, as no export changes later. */
function takeExports(code: string): [code: string, members: string] {
  const members = Array.from(code.matchAll(GETTER), ([, name = '', value = '']) => {
    if (code.includes(`\nlet ${value};`) || code.includes(`\nlet ${value} =`))
      throw new Error(`${value} is a variable, which another part would not see change`);
    return name === value ? name : `${name}: ${value}`;
  });
  return [code.replace(GETTER, ''), members.join(', ')];
}

/** `core` is what precedes a member of the core's exports. */
const withLazyParts = (code: string, core: string): string =>
  code.replace(PART, (_, variable: string | undefined, name: string) =>
    variable
      ? `let ${variable} = ${core}lazily(${core}parts.${name}, (part) => ${variable} = part);\n`
      : '',
  );

function asCore(chunk: string): string {
  const [code, members] = takeExports(withLazyParts(chunk, ''));
  const loaders = NAMES.map(
    (name) => `\t${name}: () => require("./shared-${name}.cjs")(module.exports),\n`,
  );
  return `const parts = {\n${loaders.join('')}};\n${code}module.exports = { parts, ${members} };\n`;
}

function asPart(chunk: string): string {
  const [code, members] = takeExports(withLazyParts(chunk.replace(CORE, ''), 'require_core.'));
  const outer = /\brequire\("\..*/.exec(code);
  if (outer) throw new Error(`a part reaches outside the core and the parts: ${outer[0]}`);
  // A variable is quicker to read than a member. The parentheses spare V8 a second parse.
  const used = new Map<string, string>();
  const body = code.replace(/\brequire_core\.([\w$]+)/g, (_, name: string) => {
    used.set(name, `${name}: core$${name}`);
    return `core$${name}`;
  });
  const parameter = `{ ${[...used.values()].join(', ')} }`;
  return `module.exports = (function (${parameter}) {\n${body}return { ${members} };\n});\n`;
}

function asOther(chunk: string): string {
  const code = withLazyParts(chunk, 'require_core.');
  if (code === chunk) return code;
  return `const require_core = require("./shared-core.cjs");\n${code.replace(CORE, '')}`;
}

export const loadOnFirstUse: Plugin = {
  name: 'load-on-first-use',
  buildStart() {
    this.emitFile({ type: 'chunk', id: KEEPER, fileName: 'keeper.cjs' });
  },
  resolveId: (id) => (id === KEEPER ? id : null),
  load: (id) =>
    id === KEEPER ? `export { lazily } from ${JSON.stringify(sourceOf('binary/lazily'))};` : null,
  generateBundle(_, bundle) {
    delete bundle['keeper.cjs'];
    for (const chunk of Object.values(bundle)) {
      if (chunk.type !== 'chunk') continue;
      const isPart = !chunk.isEntry && NAMES.includes(chunk.name);
      const rewrite = isPart ? asPart : chunk.name === 'core' ? asCore : asOther;
      const start = chunk.code.indexOf(STRICT) + STRICT.length;
      chunk.code = chunk.code.slice(0, start) + rewrite(chunk.code.slice(start));
    }
  },
};
