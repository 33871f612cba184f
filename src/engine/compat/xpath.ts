import type { RawError } from '../findings.js';
import { XmlXPathError } from '../../base/errors.js';
import { evaluateFrom, type XPathScalar } from '../tree/xpath.js';
import { rawErrors } from '../xpath/errors.js';
import { BareNamespace, type BareNode } from './tree.js';

export type Evaluation =
  | { value: XPathScalar | (BareNode | BareNamespace)[]; error?: undefined }
  | { value?: undefined; error: RawError };

/** A faulty expression gives an `error`. One that is past a limit throws. */
export function evaluate(
  node: BareNode,
  expression: string,
  namespaces: readonly (readonly [prefix: string, uri: string])[],
): Evaluation {
  const { tree } = node;
  try {
    const query = {
      expression,
      namespaces: namespaces.filter(([prefix]) => prefix !== ''),
      startsAtDocument: true,
    };
    const value = evaluateFrom<BareNode | BareNamespace>(node, query, {
      node: (address) => tree.nodeAt(address),
      namespace: (prefix, uri) => new BareNamespace(prefix || null, uri),
    });
    return { value };
  } catch (error) {
    const raw = error instanceof XmlXPathError && rawErrors.get(error);
    if (raw) return { error: raw };
    throw error;
  }
}
