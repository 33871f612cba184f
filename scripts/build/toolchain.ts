import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { unpack, withPrivateApt, type Apt } from './apt.js';
import { cache, messageOf, once, run, say, writeIfChanged } from './shell.js';
import { emscriptenCommand, thisSystem } from './system.js';

export interface Toolchain {
  /** Changes whenever the compiler does. */
  readonly id: string;
  /** Emscripten's own folder. */
  home(): Promise<string>;
  emcc(args: readonly string[], cwd?: string): Promise<string>;
}

/** Emscripten, its tools, and the libraries that they need and the system lacks. */
export async function emscriptenPackages(apt: Apt): Promise<string[]> {
  const depends = await apt('apt-cache', ['depends', 'emscripten']);
  const llvm = /Depends: clang-(\d+)/.exec(depends)?.[1] ?? '';
  const tools = ['binaryen', `clang-${llvm}`, `lld-${llvm}`, `llvm-${llvm}`];
  const plan = await apt('apt-get', ['install', '--simulate', '--no-install-recommends', ...tools]);
  const missing = [...plan.matchAll(/^Inst (\S+)/gm)].map(([, name = '']) => name);
  // These find each other by relative paths, so they are needed here even when installed.
  const beside =
    (await apt('apt-cache', ['depends', `clang-${llvm}`])).match(/\blib(clang|llvm)\S+/g) ?? [];
  const libraries = missing.filter(
    (name) => /^lib(?!c6|gcc|stdc)/.test(name) && !name.endsWith('-dev'),
  );
  return [...new Set(['emscripten', ...tools, ...beside, ...libraries])];
}

async function download(folder: string): Promise<void> {
  try {
    await withPrivateApt({ type: 'deb' }, async (apt) => {
      say('emcc is not on PATH: unpacking the packages of Emscripten into the build cache');
      await unpack(apt, await emscriptenPackages(apt), folder);
    });
  } catch (cause) {
    const reason = `emcc is not on PATH, and it cannot be fetched: ${messageOf(cause).trim()}`;
    throw new Error(`${reason}\nInstall Emscripten with:\n  ${emscriptenCommand(thisSystem)}`, {
      cause,
    });
  }
}

async function unpacked(): Promise<Toolchain> {
  const folder = await once(join(cache, 'emscripten'), download);
  const usr = join(folder, 'usr');
  const libraries = await readdir(join(usr, 'lib'));
  const llvm = libraries.find((name) => name.startsWith('llvm-')) ?? '';
  const config = join(folder, 'config.py');
  // Debian's 3.1 has its C library ready, and unless that is frozen the compiler's new path would
  // clear it. Its 6.0 has none, and compiles one on first use.
  const shipped = join(usr, 'share/emscripten/cache');
  const isFrozen = existsSync(join(shipped, 'sysroot/lib'));
  const libc = isFrozen ? shipped : join(folder, 'cache');
  const settings = {
    LLVM_ROOT: join(usr, 'lib', llvm, 'bin'),
    BINARYEN_ROOT: usr,
    NODE_JS: process.execPath,
    CACHE: libc,
  };
  const lines = Object.entries(settings).map(
    ([name, value]) => `${name} = ${JSON.stringify(value)}\n`,
  );
  writeIfChanged(config, `${lines.join('')}FROZEN_CACHE = ${isFrozen ? 'True' : 'False'}\n`);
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
