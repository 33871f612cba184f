import type { AsyncOptions, ReadOptions, Resolver } from '../base/source.js';
import { Job } from '../engine/job.js';
import { withAsyncResolver } from '../resolve/retry.js';
import { Expansion } from './expansion.js';
import type { ExpansionSettings } from './settings.js';
import type { Document, Tree } from './tree.js';

/** `resolver` and `limits` default to those that the document was parsed with. */
export interface XIncludeOptions extends Pick<ReadOptions, 'resolver' | 'limits'> {
  /** Leaves an `xinclude-start` and an `xinclude-end` node around what each element brought in. */
  markers?: boolean | undefined;
  /** `false` adds no `xml:base` to what comes from another folder. */
  fixupBase?: boolean | undefined;
  /** Adds `xml:lang` to an element whose language is not that of its new parent. */
  fixupLang?: boolean | undefined;
}

/**
 * @internal Returns how many elements were replaced, or `undefined` if the job's findings say why
 * none was. The files are parsed as the document's `readOptions` say.
 */
export function expandIncludes(
  tree: Tree,
  document: Document,
  job: Job,
  settings: ExpansionSettings = {},
): number | undefined {
  return new Expansion(tree, job, settings, document.owner.readOptions?.settings ?? {}).run(
    document,
  );
}

/** @internal */
export function processXInclude(
  tree: Tree,
  document: Document,
  options: XIncludeOptions = {},
): number {
  const { readOptions } = document.owner;
  const resolver = options.resolver ?? (readOptions?.resolver as Resolver | undefined);
  const job = new Job({
    url: document.url,
    resolver,
    limits: options.limits ?? readOptions?.limits,
  });
  const { markers, fixupBase, fixupLang } = options;
  const count = expandIncludes(tree, document, job, { markers, fixupBase, fixupLang });
  job.findings.throwIfStopped();
  document.owner.diagnostics.push(...job.findings.diagnostics());
  return count ?? 0;
}

/** @internal A run that lacks a file changes nothing, so it can be repeated. */
export function processXIncludeAsync(
  tree: Tree,
  document: Document,
  options: AsyncOptions<XIncludeOptions> = {},
): Promise<number> {
  const slow = options.resolver ?? document.owner.readOptions?.resolver;
  return withAsyncResolver({ ...options, resolver: slow }, (resolver) =>
    processXInclude(tree, document, { ...options, resolver }),
  );
}
