import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { hasApt, unpack, withPrivateApt } from '../build/apt.js';
import { cache, once, run, say } from '../build/shell.js';

/** A native Clang that has libFuzzer and the sanitizers. */
export interface Clang {
  /** Changes whenever the compiler does. */
  readonly id: string;
  readonly program: string;
  /** For the compiler, and for the targets, which call its llvm-symbolizer. */
  readonly env: NodeJS.ProcessEnv;
}

async function download(folder: string): Promise<void> {
  if (!hasApt) throw new Error('no clang with libFuzzer is on PATH: install Clang and compiler-rt');
  say('no clang with libFuzzer is on PATH: unpacking Debian’s into the build cache');
  await withPrivateApt({ type: 'deb' }, async (apt) => {
    const llvm =
      /Depends: clang-(\d+)/.exec(await apt('apt-cache', ['depends', 'clang']))?.[1] ?? '';
    const tools = [`clang-${llvm}`, `llvm-${llvm}`, `libclang-rt-${llvm}-dev`];
    const plan = await apt('apt-get', [
      'install',
      '--simulate',
      '--no-install-recommends',
      ...tools,
    ]);
    const missing = [...plan.matchAll(/^Inst (lib(?!c6|gcc|stdc)\S+)/gm)].map(
      ([, name = '']) => name,
    );
    // These find each other by relative paths, so they are needed here even when installed.
    const beside =
      (await apt('apt-cache', ['depends', `clang-${llvm}`])).match(/\blib(clang|llvm)\S+/g) ?? [];
    await unpack(apt, [...new Set([...tools, ...beside, ...missing])], folder);
  });
}

async function unpacked(): Promise<Clang> {
  const folder = await once(join(cache, 'clang'), download);
  const lib = join(folder, 'usr/lib');
  const entries = readdirSync(lib);
  const llvm = entries.find((name) => name.startsWith('llvm-')) ?? '';
  const env = {
    PATH: [join(lib, llvm, 'bin'), process.env.PATH].join(delimiter),
    LD_LIBRARY_PATH: entries
      .filter((name) => name.includes('-linux-'))
      .flatMap((name) => [join(lib, name), join(folder, 'lib', name)])
      .join(delimiter),
  };
  return { id: `native debian ${llvm}`, program: join(lib, llvm, 'bin/clang'), env };
}

/** The clang on PATH if its runtime is installed too, or else Debian's, unpacked into the cache. */
export async function findClang(): Promise<Clang> {
  const runtime = (await run('clang', ['--print-runtime-dir']).catch(() => '')).trim();
  const hasFuzzer =
    existsSync(runtime) && readdirSync(runtime).some((name) => name.includes('rt.fuzzer'));
  return hasFuzzer
    ? { id: await run('clang', ['--version']), program: 'clang', env: {} }
    : unpacked();
}
