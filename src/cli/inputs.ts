// Turns the command's arguments into inputs: files, folders, globs and standard input.
import { createReadStream, readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { peek, reasonOf, type Input } from '../batch/input.js';
import { contains, pathOf } from '../node/paths.js';
import { UsageError } from './usage.js';

const STDIN = '<stdin>';

const refused = (file: string, refusal: string): Input => ({ file, size: 0, refusal });

/** A short pipe is kept, so that errors can show their lines and any thread can take it. */
async function pipeInput(file: string, pipe: AsyncIterable<Uint8Array>): Promise<Input> {
  try {
    const { head, all } = await peek(pipe);
    return all ? { file, size: 0, stream: all } : { file, size: head.length, content: head };
  } catch (error) {
    return refused(file, reasonOf(error));
  }
}

/** A link in a root that leads out of it would show its target in the excerpts of errors. */
function escapes(file: string, roots: readonly string[]): boolean {
  const isInside = (path: string): boolean => roots.some((root) => contains(root, path));
  return isInside(file) && !isInside(realpathSync.native(file));
}

/**
 * tinyglobby takes all parentheses for a group. In the first pattern they are all plain characters,
 * and in the second those of `!(draft)`, `@(a)` and `(a|b)` keep their meaning.
 */
function readingsOf(pattern: string): string[] {
  const literal = (text: string): string => text.replace(/(?<!\\)[()]/g, '\\$&');
  const groups = /([!@*+?]\((?:[^()]|\([^()]*\))*\)|\([^()|]*\|[^()]*\))/;
  const grouped = pattern.split(groups).map((part, i) => (i % 2 === 0 ? literal(part) : part));
  // At the start, "!" would turn the rest into an exclusion.
  return [literal(pattern).replace(/^!/, '\\!'), grouped.join('')];
}

class Expansion {
  readonly inputs: Input[] = [];

  constructor(private readonly roots: readonly string[]) {}

  /** Adds a file that a search has found. */
  #addFile(file: string): void {
    try {
      const stats = statSync(file);
      if (escapes(file, this.roots))
        this.inputs.push(refused(file, 'it is a link that leads outside --root'));
      else if (stats.isFile()) this.inputs.push({ file, size: stats.size });
      else this.inputs.push(refused(file, 'it is not a regular file'));
    } catch (error) {
      this.inputs.push(refused(file, reasonOf(error)));
    }
  }

  #addFolder(folder: string): void {
    try {
      const entries = readdirSync(folder, { withFileTypes: true });
      for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const { name } = entry;
        if (name.startsWith('.') || name === 'node_modules') continue;
        if (entry.isDirectory()) this.#addFolder(join(folder, name));
        else if (/\.xml(?:\.gz)?$/i.test(name)) this.#addFile(join(folder, name));
      }
    } catch (error) {
      this.inputs.push(refused(folder, reasonOf(error)));
    }
  }

  async #addMatches(argument: string): Promise<void> {
    const { glob } = await import('tinyglobby');
    const pattern = argument.replaceAll(sep, '/');
    const options = { absolute: isAbsolute(pattern), expandDirectories: false };
    const files = await glob(readingsOf(pattern), options);
    for (const file of files.sort()) this.#addFile(file);
  }

  async add(argument: string): Promise<void> {
    const before = this.inputs.length;
    let path = argument;
    try {
      const stats = statSync((path = pathOf(argument)));
      if (stats.isDirectory()) this.#addFolder(path);
      else if (stats.isFile() || escapes(path, this.roots)) this.#addFile(path);
      else this.inputs.push(await pipeInput(path, createReadStream(path)));
      if (this.inputs.length === before)
        this.inputs.push(refused(path, 'the folder holds no *.xml or *.xml.gz file'));
    } catch (error) {
      if (/^(?:https?|ftp):\/\//i.test(path)) {
        this.inputs.push(refused(path, 'xmlwrap never uses the network'));
      } else if (/[*?[{]/.test(path)) {
        await this.#addMatches(path);
        if (this.inputs.length === before)
          this.inputs.push(refused(path, 'no file matches the pattern'));
      } else {
        this.inputs.push(
          refused(path, error instanceof TypeError ? error.message : reasonOf(error)),
        );
      }
    }
  }
}

/** What cannot be read becomes an input too, which says why, so that it stops no other. */
export async function expandInputs(
  names: readonly string[],
  roots: readonly string[],
): Promise<Input[]> {
  if (names.length === 0) {
    const piped = process.stdin.isTTY ? undefined : await pipeInput(STDIN, process.stdin);
    if (!piped || piped.content?.length === 0)
      throw new UsageError('No input: name files, folders or globs, or pipe a document in');
    return [piped];
  }
  if (names.indexOf('-') !== names.lastIndexOf('-'))
    throw new UsageError('Standard input (-) can be read only once');
  const expansion = new Expansion(roots.flatMap((root) => [root, realpathSync.native(root)]));
  for (const name of names) {
    if (name === '-') expansion.inputs.push(await pipeInput(STDIN, process.stdin));
    else await expansion.add(name);
  }
  return expansion.inputs;
}
