// The flags that every subcommand has for how documents are read.
import { existsSync, statSync } from 'node:fs';
import { parse as parsePath, resolve } from 'node:path';
import { DEFAULT_LIMITS, type Limits } from '../base/limits.js';
import { encodingName } from '../encoding/names.js';
import type { Settings } from '../batch/judge.js';
import { UsageError, type Arguments, type Flags } from './usage.js';

export const READING_FLAGS: Flags = {
  catalog: { value: 'FILE', repeats: true, help: "An XML catalog, searched before the system's" },
  root: {
    value: 'DIR',
    repeats: true,
    help: 'Let documents read only files in DIR, or in catalogs',
  },
  'no-external-dtd': { help: 'Leave the DTD that a DOCTYPE names unread' },
  encoding: { value: 'NAME', help: 'Decode the inputs as NAME, whatever they declare' },
  limit: {
    value: 'NAME=N',
    repeats: true,
    help: 'Set a limit, as in depth=5000 or treeBytes=none',
  },
};

export type Reading = Pick<Settings, 'files' | 'externalDtd' | 'encoding' | 'limits'>;

function limitsOf(args: Arguments): Partial<Limits> {
  const limits: Partial<Limits> = {};
  for (const [name, value] of args.pairs('limit')) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name))
      throw new UsageError(
        `"${name}" is not a limit: choose from ${Object.keys(DEFAULT_LIMITS).join(', ')}`,
      );
    if (!/^(?:[1-9]\d*|none)$/.test(value))
      throw new UsageError(
        `--limit ${name} must be a whole number from 1, or none, not "${value}"`,
      );
    limits[name as keyof Limits] = value === 'none' ? Infinity : Number(value);
  }
  const maxErrors = args.integer('max-errors', 0) ?? 0;
  if (maxErrors > DEFAULT_LIMITS.diagnostics) limits.diagnostics ??= maxErrors;
  return limits;
}

/** Without --root, documents read what they like: on Windows, on the drives that are in play. */
function rootsOf(args: Arguments): string[] {
  const roots = args.all('root');
  for (const root of roots) {
    if (!existsSync(root) || !statSync(root).isDirectory())
      throw new UsageError(`--root must be a folder, and "${root}" is none`);
  }
  if (roots.length > 0) return roots;
  return [...new Set(['.', ...args.operands].map((path) => parsePath(resolve(path)).root))];
}

export function readingOf(args: Arguments): Reading {
  const encoding = args.one('encoding');
  if (encoding !== undefined && encodingName(encoding) === undefined)
    throw new UsageError(`--encoding: "${encoding}" is not a supported encoding`);
  return {
    files: { roots: rootsOf(args), catalogs: args.all('catalog'), systemCatalogs: true },
    externalDtd: !args.has('no-external-dtd'),
    encoding,
    limits: limitsOf(args),
  };
}
