// A resolver's answer is a file or nothing, so a warning travels with the request instead. That
// brings it through any resolver that wraps another.
import type { Diagnostic } from './diagnostic.js';
import type { ResourceRequest } from './source.js';

const warnings = new WeakMap<ResourceRequest, readonly Diagnostic[]>();

export function warningsAbout(request: ResourceRequest): readonly Diagnostic[] {
  return warnings.get(request) ?? [];
}

/** For a resolver to call. They become diagnostics of the call that asked. */
export function warnAbout(request: ResourceRequest, found: readonly Diagnostic[]): void {
  if (found.length > 0) warnings.set(request, [...new Set([...warningsAbout(request), ...found])]);
}
