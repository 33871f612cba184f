// Builds the fuzz targets natively, from the same files as the wasm binary.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, native, nativeFiles, type Unit } from '../build/compile.js';
import { cache, once, run, say, sha256, writeIfChanged } from '../build/shell.js';
import { patchedSource } from '../build/source.js';
import { unitsOf } from '../build/variants.js';
import type { Clang } from './clang.js';

const SANITIZE = ['-O1', '-gline-tables-only', '-fno-omit-frame-pointer', '-fsanitize=address'];
/** Tracing comparisons halves the speed, and the dictionary has the words that they would find. */
const COVER = ['-fsanitize=fuzzer-no-link', '-fno-sanitize-coverage=trace-cmp'];
/** native/fuzz/memory.c stands between our allocator and the sanitizer's. */
const ALLOCATOR = ['-Dmalloc=fuzz_malloc', '-Drealloc=fuzz_realloc'];
const WASM_ONLY = /^-(m|O)/;

const read = (file: string): string => readFileSync(join(native, file), 'utf8');

/** A header of the XW_EXPORT functions that `users` call, so that no signature is typed in twice. */
function writeExports(users: readonly string[]): string {
  const used = new Set(users.flatMap((file) => read(file).match(/\w+/g) ?? []));
  const header = nativeFiles(/\.c$/)
    .flatMap((file) => [...read(file).matchAll(/^XW_EXPORT ([^(]*\b(\w+)\([^{]*?) \{/gm)])
    .filter(([, , name = '']) => used.has(name))
    .map(([, signature = '']) => `${signature};\n`)
    .join('');
  const path = join(cache, 'fuzz', `${sha256(header).slice(0, 24)}.h`);
  writeIfChanged(path, header);
  return path;
}

function instrumented(unit: Unit): Unit {
  const flags = [...unit.flags.filter((flag) => !WASM_ONLY.test(flag)), ...SANITIZE, ...COVER];
  return { ...unit, flags: unit.file === 'core/memory.c' ? [...flags, ...ALLOCATOR] : flags };
}

/** Returns the path of the program of native/fuzz/targets/`target`.c. */
export async function buildTarget(clang: Clang, target: string): Promise<string> {
  const source = await patchedSource();
  const cc = (args: readonly string[], cwd?: string): Promise<string> =>
    run(clang.program, args, { cwd, env: clang.env });
  const files = readdirSync(join(native, 'fuzz'))
    .filter((name) => name.endsWith('.c'))
    .concat(`targets/${target}.c`)
    .map((name) => `fuzz/${name}`);
  const harness = files.map((file) => ({
    folder: native,
    file,
    flags: [
      ...['-c', '-std=gnu11', '-Wall', '-Wextra', '-Werror', ...SANITIZE],
      ...['-DXML_DEPRECATED=', '-DXML_DEPRECATED_MEMBER=', `-DEXPORTS="${writeExports([file])}"`],
    ],
  }));
  // XW_LAYOUT gives the targets the constants that TypeScript gets.
  const product = unitsOf({ output: '', defines: ['-DXW_LAYOUT'], link: [] }, source);
  const objects = await compile(
    { id: clang.id, emcc: cc, home: () => Promise.resolve('') },
    source,
    [...product.map(instrumented), ...harness],
  );
  const args = [...objects, '-fsanitize=address,fuzzer', '-Wl,--wrap=arena_grow'];
  return once(join(cache, 'fuzz', sha256(...args).slice(0, 24)), (draft) => {
    say(`linking the ${target} target`);
    return cc([...args, '-o', draft]);
  });
}
