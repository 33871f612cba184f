import { XmlLimitError } from './errors.js';
import { remedies } from './remedies.js';

/** Bounds on the work that one input can cause. `Infinity` lifts one. */
export interface Limits {
  /** How deep elements may nest. Default: 2,048. */
  depth: number;
  /** The bytes of memory that parsing may spend on one tree. Default: 3 GiB. */
  treeBytes: number;
  /** The bytes that entities and default attributes may add to any document. Default: 4 MiB. */
  entityBytes: number;
  /** Beyond `entityBytes`, how many times the input's size they may add. Default: 10. */
  entityAmplification: number;
  /** How deep included documents may nest. Default: 40. */
  xincludeDepth: number;
  /** The bytes of memory that repeated inclusions may take. Default: 64 MiB. */
  xincludeBytes: number;
  /** The bytes that a gzipped file may hold. Default: 1 GiB for a tree, and no limit in a stream. */
  gzipBytes: number;
  /** How many errors are listed, and as many warnings. Default: 1,000. */
  diagnostics: number;
  /** The steps of one XPath, a call's XPointers or a Schematron's rules. Default: 200,000,000. */
  xpathSteps: number;
  /** The steps that compiling one XSD, RELAX NG or Schematron schema may take. Default: 50,000,000. */
  schemaSteps?: number;
  /**
   * The steps that content models and patterns may take in one document, beyond what is in
   * proportion to its size. Default: 50,000,000.
   */
  validationSteps?: number;
}

/** With the defaults filled in. */
export type AllLimits = Readonly<Required<Limits>>;

const MIB = 2 ** 20;

export const DEFAULT_LIMITS: AllLimits = {
  depth: 2048,
  treeBytes: 3072 * MIB,
  entityBytes: 4 * MIB,
  entityAmplification: 10,
  xincludeDepth: 40,
  xincludeBytes: 64 * MIB,
  gzipBytes: 1024 * MIB,
  diagnostics: 1000,
  xpathSteps: 200_000_000,
  schemaSteps: 50_000_000,
  validationSteps: 50_000_000,
};

export function resolveLimits(given: Partial<Limits> | undefined): AllLimits {
  if (given === undefined) return DEFAULT_LIMITS;
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries<unknown>(given)) {
    if (!Object.hasOwn(limits, name)) {
      throw new TypeError(
        `limits.${name} is not a limit: choose from ${Object.keys(limits).join(', ')}`,
      );
    }
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value >= 1)) {
      throw new TypeError(`limits.${name} must be a number of at least 1`);
    }
    limits[name as keyof Limits] = Math.floor(value);
  }
  return limits;
}

/** Names a limit, its value and its option. `what` ends where "than the limit" can follow. */
export function limitMessage(what: string, name: keyof Limits, limits: AllLimits): string {
  return `${what} than the limit of ${String(limits[name])}${remedies().raise(name)}`;
}

export function limitError(what: string, name: keyof Limits, limits: AllLimits): XmlLimitError {
  return new XmlLimitError(limitMessage(what, name, limits));
}
