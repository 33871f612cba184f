import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = resolve(dirname(fileURLToPath(import.meta.url)), '../..');

/** Downloads and compiled objects. Entries are named by their content, so checkouts can share it. */
export const cache = resolve(process.env.XMLWRAP_CACHE ?? join(root, 'build/cache'));

export function say(message: string): void {
  console.error(`xmlwrap: ${message}`);
}

/** With its cause's, since `fetch` says only that it failed. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error instanceof TypeError && error.cause instanceof Error
    ? `${error.message}: ${error.cause.message}`
    : error.message;
}

/** Runs a program and returns its standard output. A failure carries its standard error. */
export function run(
  program: string,
  args: readonly string[],
  options: { cwd?: string | undefined; env?: NodeJS.ProcessEnv } = {},
): Promise<string> {
  const env = { ...process.env, LC_ALL: 'C.UTF-8', ...options.env };
  return new Promise((done, fail) => {
    execFile(program, args, { cwd: options.cwd, env, maxBuffer: 1 << 28 }, (error, out, err) => {
      if (error) fail(new Error(`${program} failed:\n${err || error.message}`));
      else done(out);
    });
  });
}

export function sha256(...parts: readonly (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

/** Makes `path` unless it exists. An interrupted step leaves nothing that looks finished. */
export async function once(
  path: string,
  make: (draft: string) => Promise<unknown>,
): Promise<string> {
  if (existsSync(path)) return path;
  const draft = `${path}.${String(process.pid)}.draft`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    await make(draft);
    if (!existsSync(path)) renameSync(draft, path);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return path;
}

/** Keeps the file's time stamp when its content is the same. */
export function writeIfChanged(path: string, content: string | Uint8Array): void {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}
