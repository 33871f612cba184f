import { XmlLimitError, XmlXPathError } from '../../base/errors.js';
import { limitError } from '../../base/limits.js';
import type { RawError } from '../findings.js';
import * as C from '../generated/layout.js';
import { outOfMemory } from '../heap.js';
import type { Job } from '../job.js';

/** libxml2's own account of each error, which the libxmljs APIs show. */
export const rawErrors = new WeakMap<XmlXPathError, RawError>();

/** A compiled expression has no positions, but the message of an undefined name gives the name. */
function offsetOfName(expression: string, message: string): number | undefined {
  const [, what, name] = /(prefix|variable|function): (\S+)$/.exec(message) ?? [];
  if (name === undefined) return undefined;
  const sought = what === 'prefix' ? `${name}:` : what === 'variable' ? `$${name}` : name;
  const blanked = expression.replace(/"[^"]*"|'[^']*'/g, (text) => ' '.repeat(text.length));
  const offset = blanked.indexOf(sought);
  return offset < 0 ? undefined : offset;
}

/** Why compiling or running `expression` in `job` has failed. */
export function failureOf(job: Job, expression: string): Error {
  job.rethrow();
  const raw = job.findings.all[0]?.raw;
  if (!raw || raw.code === C.XML_ERR_NO_MEMORY) return outOfMemory();
  if (raw.code === C.XPATH_CODE_STEPS)
    return limitError('The XPath takes more steps', 'xpathSteps', job.limits);
  if (raw.code === C.XPATH_CODE_NESTING) return new XmlLimitError('The XPath nests too deep');
  const message = raw.message.trim();
  // The parser's position counts bytes.
  const offset =
    raw.str1 === undefined
      ? offsetOfName(expression, message)
      : new TextDecoder().decode(new TextEncoder().encode(expression).subarray(0, raw.int1)).length;
  const error = new XmlXPathError(message, expression, offset);
  rawErrors.set(error, raw);
  return error;
}
