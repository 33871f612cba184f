import type { Diagnostic } from '../base/diagnostic.js';
import { checkText } from '../base/names.js';
import type { AsyncSource } from '../base/source.js';
import { DocumentOwner } from '../engine/document-owner.js';
import { Records, type Wanted } from '../engine/stream/records.js';
import { locationOf } from '../resolve/chunks.js';
import { XmlDocument } from '../tree/document.js';
import type { XmlElement } from '../tree/element.js';
import { elementTest, type NameTest } from '../tree/naming.js';
import { settingsOf, type StreamOptions } from './options.js';
import { pump } from '../resolve/pump.js';

export interface StreamElementsOptions extends StreamOptions {
  /** Hears whatever is amiss but does not end the parse, such as a DTD that was not read. */
  onWarning?: ((diagnostic: Diagnostic) => void) | undefined;
}

function wantedBy(test: NameTest): Wanted {
  const { name, localName, namespaceUri } = elementTest(test);
  checkText(`${name ?? ''}${localName ?? ''}${namespaceUri ?? ''}`, 'A name');
  return [name, localName, namespaceUri];
}

/** A copy or a detached node lives in the element's document, which must then outlive the element. */
function release(owner: DocumentOwner, element: XmlElement): void {
  if (!owner.isUsable || owner.unattached.size === 0) owner.dispose();
  else if (!element.isDisposed && element.parent) element.dispose();
}

/**
 * Yields each element of a name, or of one of several, as the root of a small document of its own.
 * An element within one that matches comes only as part of it.
 *
 * Each is freed when the loop moves on. To keep one, take `element.document.clone()`, `element.clone()`
 * or `element.detach()`, or add it to another document.
 *
 * @throws XmlSyntaxError after the elements that end before the fault.
 */
export async function* streamElements(
  source: AsyncSource,
  name: NameTest | readonly NameTest[],
  options: StreamElementsOptions = {},
): AsyncGenerator<XmlElement, void> {
  const tests = [name].flat();
  if (tests.includes(undefined as never))
    throw new TypeError('streamElements needs the name of the elements to yield');
  const wanted = tests.map(wantedBy);
  const { limits, signal, onWarning } = options;
  const url = options.url ?? locationOf(source);
  let diagnostics: Diagnostic[] = [];
  for await (const records of pump(
    source,
    options,
    (resolver) =>
      new Records({ url, limits, resolver }, settingsOf(options, resolver !== undefined), wanted),
  )) {
    for (let next; (next = records.next()); signal?.throwIfAborted()) {
      if (next instanceof DocumentOwner) {
        const { root } = new XmlDocument(next, diagnostics);
        diagnostics = [];
        try {
          yield root;
        } finally {
          release(next, root);
        }
      } else {
        diagnostics.push(next);
        onWarning?.(next);
      }
    }
  }
}
