/*
 * Builds dist/ for Node, Bun and Deno, and for the bundlers that users run for them.
 *
 * The code is CommonJS, and the ES modules only re-export it. So `import` and `require` share one copy
 * of every class, and a part can load on first use, inside a synchronous call. All that the code
 * needs it names in a `require` of a literal, which is the one thing that every bundler follows.
 */
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Plugin } from 'rolldown';
import { BINARIES, LIBRARIES, PROGRAMS } from '../entries.js';
import { root } from '../shell.js';
import { loadOnFirstUse, partOf } from './parts.js';
import { dist, inputOf } from './paths.js';

/** Gives each call of `shippedBinary` the copy that a bundle falls back on. */
const embedBinaries: Plugin = {
  name: 'embed-binaries',
  renderChunk: (code) =>
    code.replace(/(?<=\bshippedBinary\)?\()"([\w.-]+)"/g, '"$1", () => require("./$1.cjs")'),
  generateBundle(_, bundle) {
    const chunks = Object.values(bundle).filter((each) => each.type === 'chunk');
    for (const name of BINARIES) {
      if (!chunks.some(({ code }) => code.includes(`require("./${name}.cjs")`)))
        this.error(`found no call of shippedBinary for ${name}`);
      const base64 = readFileSync(join(root, 'src/binary', name), 'base64');
      const source = `module.exports = "${base64}";\n`;
      this.emitFile({ type: 'asset', fileName: `${name}.cjs`, source });
    }
  },
};

/** In an ES module that esbuild has bundled, a `require` of one of Node's own modules throws. */
const reachBuiltins: Plugin = {
  name: 'reach-builtins',
  renderChunk: (code) =>
    code.replace(
      /\brequire\(("node:[\w/]+")\)/g,
      '(() => { try { return $&; } catch { return process.getBuiltinModule($1); } })()',
    ),
};

/** Jest cannot run `import()`, so one of Node's own modules is required, and just as late. */
const requireBuiltins: Plugin = {
  name: 'require-builtins',
  renderChunk: (code) =>
    code.replace(/\bimport\(("node:[\w/]+")\)/g, 'Promise.resolve(require($1))'),
};

function writeFacade(name: string, module: string, exported: readonly string[]): void {
  const names = exported.filter((each) => each !== 'default').join(', ');
  // Programs import a binding's whole `module.exports` as its default.
  const whole = module.startsWith('compat/') ? `export { default } from './${name}.cjs';\n` : '';
  writeFileSync(join(dist, `${name}.mjs`), `export { ${names} } from './${name}.cjs';\n${whole}`);
}

export async function buildForNode(): Promise<void> {
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
    dependencies: object;
  };
  const { output } = await build({
    cwd: root,
    input: inputOf({ ...LIBRARIES, ...PROGRAMS }),
    platform: 'node',
    external: Object.keys(dependencies),
    optimization: { inlineConst: { mode: 'all' } },
    preserveEntrySignatures: 'allow-extension',
    plugins: [loadOnFirstUse, embedBinaries, requireBuiltins, reachBuiltins],
    transform: {
      target: 'es2022',
      // No bundler gives a module a path. Bun's would replace `module.path`, as most do `__dirname`.
      define: { 'import.meta.dirname': 'Reflect.get(module, "path")' },
      // Jest's jsdom environment has neither global.
      inject: {
        TextDecoder: ['node:util', 'TextDecoder'],
        TextEncoder: ['node:util', 'TextEncoder'],
      },
    },
    output: {
      dir: dist,
      format: 'cjs',
      exports: 'named',
      entryFileNames: '[name].cjs',
      chunkFileNames: 'shared-[name].cjs',
      codeSplitting: {
        includeDependenciesRecursively: false,
        groups: [{ name: partOf, debugName: 'parts' }],
      },
      // One character outside ASCII makes Node decode a whole file slowly, into two bytes a character.
      minify: {
        compress: false,
        mangle: false,
        codegen: { removeWhitespace: false, asciiOnly: true },
      },
      // `embedBinaries` finds its calls by name, in every chunk.
      minifyInternalExports: false,
      comments: false,
      strict: true,
    },
  });
  for (const [name, module] of Object.entries(LIBRARIES)) {
    const chunk = output.find(({ fileName }) => fileName === `${name}.cjs`);
    writeFacade(name, module, chunk?.type === 'chunk' ? chunk.exports : []);
  }
  chmodSync(join(dist, 'cli.cjs'), 0o755);
}
