import { execFile } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { modulesOf } from '../../scripts/build/packages.js';
import { folderWith, projectPath } from '../support/fixtures.js';

export const tools = await modulesOf('runtimes');

export const NODES = Object.fromEntries(
  [20, 22, 24].map((major) => [`Node ${major}`, join(tools, `node-${major}/bin/node`)]),
);
export const BUN = join(tools, '@oven/bun-linux-x64/bin/bun');

/** The command that runs a script in each runtime. */
export const RUNTIMES: Record<string, string[]> = {
  ...Object.fromEntries(Object.entries(NODES).map(([name, node]) => [name, [node]])),
  Bun: [BUN, '--no-install'],
  Deno: [join(tools, '@deno/linux-x64-glibc/deno'), 'run', '-A', '--no-lock', '--cached-only'],
};

/** What fixtures/portable.mjs gives. */
export const PORTABLE_OUTCOME = {
  text: 'é',
  dtdLine: 2,
  hinted: [
    [true, false],
    [true, false],
    [true, false],
  ],
};

/** What fixtures/job.mjs gives. */
export const OUTCOME = {
  ...PORTABLE_OUTCOME,
  batch: ['true,false'],
  expat: ['a', 'b'],
  isOneCopy: true,
  dropIns: [true, true, true, true, true],
};

/** No tool reports home, or looks for its next version. */
export const env = {
  ...process.env,
  NODE_ENV: undefined,
  NODE_PATH: undefined,
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DENO_DIR: projectPath('build/runtimes/deno'),
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  XDG_CONFIG_HOME: projectPath('build/runtimes/config'),
};

/** Runs a command to its end. A failure shows all that it has printed. */
export async function run(cwd, [program, ...args]: string[]) {
  return promisify(execFile)(program!, args, { cwd, env, timeout: 240_000 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
}

/** A project with the job's files, and the tarballs installed. */
export function project(files = {}, folder = folderWith({ 'package.json': '{}', ...files })) {
  cpSync(projectPath('test/runtimes/fixtures'), folder, { recursive: true });
  cpSync(projectPath('build/runtimes/installed/node_modules'), join(folder, 'node_modules'), {
    recursive: true,
  });
  return folder;
}

/** Ships a project's output to a folder far from any node_modules, and removes the project. */
export function shipped(folder, output) {
  const target = folderWith();
  cpSync(join(folder, output), target, { recursive: true, verbatimSymlinks: true });
  rmSync(folder, { recursive: true });
  return target;
}
