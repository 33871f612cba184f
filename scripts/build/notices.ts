// The licences of what is compiled into the binary, taken from the sources that it was built from.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.js';
import { originalSource, sourceVersion } from './source.js';
import { findToolchain } from './toolchain.js';

/** The comment in a C file that holds its copyright. */
function copyrightIn(path: string): string {
  const comments = readFileSync(path, 'utf8').match(/\/\*[^]*?\*\//g) ?? [];
  const found = comments.find((comment) => comment.includes('Copyright'));
  if (found === undefined) throw new Error(`${path} has no copyright notice`);
  return found.replace(/^\/\*+|\*\/$|^ \* ?/gm, '').trim();
}

export async function notices(): Promise<string> {
  const libxml2 = await originalSource();
  const emscripten = await (await findToolchain()).home();
  const mit = readFileSync(join(root, 'LICENSE'), 'utf8');
  const parts = {
    [`libxml2 ${sourceVersion(libxml2)}`]: readFileSync(join(libxml2, 'Copyright'), 'utf8'),
    ...Object.fromEntries(
      ['dict.c', 'list.c', 'timsort.h'].map((file) => [
        `libxml2: ${file}`,
        copyrightIn(join(libxml2, file)),
      ]),
    ),
    musl: readFileSync(join(emscripten, 'system/lib/libc/musl/COPYRIGHT'), 'utf8'),
    "Emscripten's run-time library": mit.replace(
      /^Copyright.*$/m,
      'Copyright (c) The Emscripten Authors',
    ),
    dlmalloc: 'Written by Doug Lea and released to the public domain.',
    "LLVM's compiler-rt":
      'Apache License 2.0 with LLVM Exceptions, which asks no notice for compiled code.',
  };
  const sections = Object.entries(parts).map(([name, text]) => `== ${name} ==\n\n${text.trim()}\n`);
  return ['The WebAssembly binaries contain the following software.\n', ...sections].join('\n');
}
