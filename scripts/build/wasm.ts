// Usage: wasm.ts [VARIANT…]. Builds the binaries and the TypeScript bindings.
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { generateBindings } from './bindings.js';
import { compile } from './compile.js';
import { cache, once, root, say, sha256, writeIfChanged } from './shell.js';
import { patchedSource } from './source.js';
import { findToolchain } from './toolchain.js';
import { LINK_FLAGS, unitsOf, VARIANTS } from './variants.js';

/** The linker lets any undefined function pass as an import. These are the ones that we supply. */
function checkImports(path: string): void {
  const supplied = /^(host_\w+|emscripten_notify_memory_growth)$/;
  const unknown = WebAssembly.Module.imports(new WebAssembly.Module(readFileSync(path)))
    .filter(({ module, name }) => module === 'env' && !supplied.test(name))
    .map(({ name }) => name);
  if (unknown.length > 0) throw new Error(`undefined functions: ${unknown.join(', ')}`);
}

async function build(names: readonly string[]): Promise<void> {
  const [toolchain, patched] = await Promise.all([findToolchain(), patchedSource()]);
  for (const name of names) {
    const variant = VARIANTS[name];
    if (!variant)
      throw new Error(`no variant ${name}: choose from ${Object.keys(VARIANTS).join(', ')}`);
    const source = await patchedSource(variant.patches);
    const args = [
      ...(await compile(toolchain, source, unitsOf(variant, source))),
      ...variant.link,
      ...LINK_FLAGS,
    ];
    const binary = await once(
      join(cache, 'binaries', sha256(...args).slice(0, 24)),
      async (draft) => {
        say(`linking ${variant.output}`);
        await toolchain.emcc([...args, '-o', `${draft}.wasm`]);
        checkImports(`${draft}.wasm`);
        renameSync(`${draft}.wasm`, draft);
      },
    );
    writeIfChanged(join(root, variant.output), readFileSync(binary));
  }
  await generateBindings(toolchain, patched);
}

try {
  await build(process.argv.length > 2 ? process.argv.slice(2) : ['release', 'drop-in']);
} catch (error) {
  say(error instanceof Error ? error.message : String(error));
  process.exitCode = 1;
}
