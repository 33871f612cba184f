// Reads and compiles the schemas that documents name, each once, even where that fails.
import type { Diagnostic } from '../../base/diagnostic.js';
import { XmlError } from '../../base/errors.js';
import type { ReadOptions, Resolver, ResourceRequest, Fetched } from '../../base/source.js';
import { Job, requestKey } from '../../engine/job.js';
import { compileAnySchema, type RuleOptions } from '../any-language.js';
import type { Schema } from '../../schema/schema.js';
import type { SchemaHint } from './named.js';

/** Documents that each name another schema must not fill the memory. */
const MOST_SCHEMAS = 32;
const MOST_FILES = 256;

type Settings = Pick<ReadOptions, 'resolver' | 'limits'>;

/** The resolver's answer, and its warnings. */
type HintedFile = Fetched & { readonly warnings: readonly Diagnostic[] };

export function requestOf({ url, namespace }: SchemaHint): ResourceRequest {
  return { url, kind: 'schema', ...(namespace !== undefined && { namespace }) };
}

/** The same for hints that give the same schema. */
export function keyOf(hints: readonly SchemaHint[]): string {
  return hints
    .map((hint) => JSON.stringify([requestKey(requestOf(hint)), hint.wantsRules, hint.phase]))
    .join();
}

export class HintCache {
  readonly #files = new Map<string, HintedFile>();
  /** From the least recently used. */
  readonly #schemas = new Map<string, Schema | XmlError>();

  /**
   * With a `resolver`, it uses that one, and not those of the calls that it serves. A phase in `rules`
   * overrides those of the hints.
   */
  constructor(
    private readonly resolver?: Resolver,
    private readonly rules: RuleOptions = {},
  ) {}

  /** Whether a file that was read has failed to compile. */
  get hasFaultySchema(): boolean {
    return [...this.#schemas.values()].some((each) => each instanceof XmlError);
  }

  read(hint: SchemaHint, { resolver }: Settings): HintedFile {
    const key = requestKey(requestOf(hint));
    const known = this.#files.get(key);
    if (known) return known;
    const job = new Job({ resolver: this.resolver ?? resolver });
    const file = { ...job.fetch(requestOf(hint)), warnings: job.findings.diagnostics() };
    this.#files.set(key, file);
    return file;
  }

  /** One schema of those hints that can be read. It is good until the next `trim` or `clear`. */
  compile(hints: readonly SchemaHint[], settings: Settings): Schema | XmlError {
    const key = keyOf(hints);
    const schema = this.#schemas.get(key) ?? this.#compile(hints, settings);
    this.#schemas.delete(key);
    this.#schemas.set(key, schema);
    return schema;
  }

  #compile(hints: readonly SchemaHint[], settings: Settings): Schema | XmlError {
    const files = hints
      .map((hint) => this.read(hint, settings))
      .filter((each) => each.status === 'found');
    try {
      return compileAnySchema(files, {
        resolver: this.resolver ?? settings.resolver,
        limits: settings.limits,
        wantsRules: hints[0]?.wantsRules,
        phase: this.rules.phase ?? hints[0]?.phase,
        onSvrl: this.rules.onSvrl,
      });
    } catch (error) {
      if (error instanceof XmlError) return error;
      throw error;
    }
  }

  /** To be called between documents. */
  trim(most = MOST_SCHEMAS): void {
    if (this.#files.size > MOST_FILES) this.#files.clear();
    for (const [key, schema] of this.#schemas) {
      if (this.#schemas.size <= most) return;
      this.#schemas.delete(key);
      if (!(schema instanceof XmlError)) schema.dispose();
    }
  }

  clear(): void {
    this.#files.clear();
    this.trim(0);
  }
}
