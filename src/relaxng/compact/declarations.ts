// The declarations that open a file in the compact syntax, and the prefixes that they give.
import type { Place } from '../../base/diagnostic.js';
import { XML_NAMESPACE } from '../../base/namespaces.js';
import { XSD_LIBRARY } from '../read/data.js';
import { libraryFault } from '../read/markup.js';
import { SyntaxFault, type Tokens } from './tokens.js';

export class Declarations {
  /** `undefined` is the namespace that the file inherits. The default one has the prefix ''. */
  readonly #namespaces = new Map<string, string | undefined>();
  readonly #libraries = new Map<string, string>();

  constructor(private readonly tokens: Tokens) {
    for (;;) {
      const { at } = tokens.peek();
      const isDefault = tokens.take('default');
      if (isDefault) tokens.expect('namespace');
      if (isDefault || tokens.take('namespace')) this.#readNamespace(isDefault, at);
      else if (tokens.take('datatypes')) this.#readLibrary(at);
      else break;
    }
    this.#namespaces.set('xml', XML_NAMESPACE).set('', this.#namespaces.get(''));
    this.#libraries.set('xsd', XSD_LIBRARY);
  }

  /** As the elements of the XML syntax would have them in scope. */
  get inScope(): ReadonlyMap<string, string> {
    return new Map(Array.from(this.#namespaces, ([prefix, uri]) => [prefix, uri ?? '']));
  }

  /** `undefined` for the one that the file inherits. */
  namespace(prefix: string, at: Place): string | undefined {
    if (this.#namespaces.has(prefix)) return this.#namespaces.get(prefix);
    const message = `The prefix "${prefix}" is not declared: add namespace ${prefix} = "…" at the top`;
    throw new SyntaxFault(message, at);
  }

  library(prefix: string, at: Place): string {
    const uri = this.#libraries.get(prefix);
    if (uri !== undefined) return uri;
    const message = `The prefix "${prefix}" names no datatypes. Those of XSD have the prefix "xsd"`;
    throw new SyntaxFault(message, at);
  }

  #readNamespace(isDefault: boolean, at: Place): void {
    const { tokens } = this;
    const prefixes = isDefault ? [''] : [];
    if (!isDefault || !tokens.sees('=')) prefixes.push(tokens.word());
    tokens.expect('=');
    const uri = tokens.take('inherit') ? undefined : tokens.literal();
    if (prefixes.includes('xmlns')) throw new SyntaxFault('"xmlns" cannot be a prefix', at);
    if (prefixes.includes('xml') !== (uri === XML_NAMESPACE))
      throw new SyntaxFault(`The prefix "xml" and ${XML_NAMESPACE} go only together`, at);
    for (const prefix of prefixes) this.#declare(this.#namespaces, prefix, uri, at);
  }

  #readLibrary(at: Place): void {
    const prefix = this.tokens.word();
    this.tokens.expect('=');
    const uri = this.tokens.literal();
    const fault = libraryFault(uri);
    if (fault) throw new SyntaxFault(fault[1], at);
    if (prefix === 'xsd' && uri !== XSD_LIBRARY)
      throw new SyntaxFault(`The prefix "xsd" can only stand for ${XSD_LIBRARY}`, at);
    this.#declare(this.#libraries, prefix, uri, at);
  }

  #declare<Uri>(declared: Map<string, Uri>, prefix: string, uri: Uri, at: Place): void {
    const subject = prefix === '' ? 'The default namespace' : `The prefix "${prefix}"`;
    if (declared.has(prefix)) throw new SyntaxFault(`${subject} is declared twice`, at);
    declared.set(prefix, uri);
  }
}
