import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { hasApt, unpack, withPrivateApt } from './apt.js';
import { cache, once, run, say, writeIfChanged } from './shell.js';

export interface Toolchain {
  /** Changes whenever the compiler does. */
  readonly id: string;
  /** Emscripten's own folder. */
  home(): Promise<string>;
  emcc(args: readonly string[], cwd?: string): Promise<string>;
}

async function download(folder: string): Promise<void> {
  if (!hasApt) throw new Error('emcc is not on PATH: install Emscripten');
  say('emcc is not on PATH: unpacking Debian’s Emscripten into the build cache');
  await withPrivateApt({ type: 'deb' }, async (apt) => {
    const depends = await apt('apt-cache', ['depends', 'emscripten']);
    const llvm = /Depends: clang-(\d+)/.exec(depends)?.[1] ?? '';
    const tools = ['binaryen', `clang-${llvm}`, `lld-${llvm}`, `llvm-${llvm}`];
    const plan = await apt('apt-get', [
      'install',
      '--simulate',
      '--no-install-recommends',
      ...tools,
    ]);
    const missing = [...plan.matchAll(/^Inst (\S+)/gm)].map(([, name = '']) => name);
    // These find each other by relative paths, so they are needed here even when installed.
    const beside =
      (await apt('apt-cache', ['depends', `clang-${llvm}`])).match(/\blib(clang|llvm)\S+/g) ?? [];
    const libraries = missing.filter(
      (name) => /^lib(?!c6|gcc|stdc)/.test(name) && !name.endsWith('-dev'),
    );
    await unpack(apt, [...new Set(['emscripten', ...tools, ...beside, ...libraries])], folder);
  });
}

async function unpacked(): Promise<Toolchain> {
  const folder = await once(join(cache, 'emscripten'), download);
  const usr = join(folder, 'usr');
  const libraries = await readdir(join(usr, 'lib'));
  const llvm = libraries.find((name) => name.startsWith('llvm-')) ?? '';
  const config = join(folder, 'config.py');
  const settings = {
    LLVM_ROOT: join(usr, 'lib', llvm, 'bin'),
    BINARYEN_ROOT: usr,
    NODE_JS: process.execPath,
    CACHE: join(usr, 'share/emscripten/cache'),
  };
  const lines = Object.entries(settings).map(
    ([name, value]) => `${name} = ${JSON.stringify(value)}\n`,
  );
  writeIfChanged(config, `${lines.join('')}FROZEN_CACHE = True\n`);
  // Emscripten's scripts are CommonJS, whatever the package that the cache lies in says.
  writeIfChanged(join(folder, 'package.json'), '{}\n');
  const env = {
    EM_CONFIG: config,
    PATH: [join(usr, 'bin'), process.env.PATH].join(delimiter),
    LD_LIBRARY_PATH: libraries
      .filter((name) => name.includes('-linux-'))
      .flatMap((name) => [join(usr, 'lib', name), join(folder, 'lib', name)])
      .join(delimiter),
  };
  const script = join(usr, 'share/emscripten/emcc.py');
  return {
    id: `debian ${llvm}`,
    home: () => Promise.resolve(dirname(script)),
    emcc: (args, cwd) => run('python3', [script, ...args], { env, cwd }),
  };
}

/** The emcc on PATH, or else Debian's, unpacked into the cache. */
export async function findToolchain(): Promise<Toolchain> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  if (!folders.some((folder) => existsSync(join(folder, 'emcc')))) return unpacked();
  return {
    id: await run('emcc', ['--version']),
    home: async () => (await run('em-config', ['EMSCRIPTEN_ROOT'])).trim(),
    emcc: (args, cwd) => run('emcc', args, { cwd }),
  };
}
