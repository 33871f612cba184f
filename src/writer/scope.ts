import { XmlError } from '../base/errors.js';
import { XML_NAMESPACE } from '../base/namespaces.js';
import { checkBinding } from '../base/names.js';
import type { Name } from './values.js';

/** A set of strings that is cheap to make empty, and cheap while it is small, as most tags are. */
class Keys {
  #few: string[] = [];
  #count = 0;
  #many: Set<string> | undefined;

  clear(): void {
    this.#count = 0;
    this.#many = undefined;
  }

  has(key: string): boolean {
    for (let i = 0; i < this.#count; i++) if (this.#few[i] === key) return true;
    return this.#many?.has(key) ?? false;
  }

  add(key: string): void {
    if (this.#count < 16) this.#few[this.#count++] = key;
    else (this.#many ??= new Set()).add(key);
  }

  copy(other: Keys): void {
    this.#few = [...other.#few];
    this.#count = other.#count;
    this.#many = other.#many && new Set(other.#many);
  }
}

/**
 * What a writer knows of namespaces, and of the attributes in its open tag. The checks change
 * nothing, so a call that throws leaves the writer as it was.
 */
export class Scope {
  #uris = new Map([
    ['', ''],
    ['xml', XML_NAMESPACE],
  ]);
  /** Each declaration in force, with what its prefix meant before. */
  #declared: (readonly [prefix: string, outer: string | undefined])[] = [];
  /** Of the open tag: its attributes, and the prefixes whose meaning it relies on. */
  readonly #attributes = new Keys();
  readonly #fixed = new Keys();

  /** To be given to `leave`. */
  get mark(): number {
    return this.#declared.length;
  }

  lookup(prefix: string): string | undefined {
    return this.#uris.get(prefix);
  }

  #uriOf({ prefix, text }: Name): string {
    const uri = this.#uris.get(prefix);
    if (uri !== undefined) return uri;
    throw new XmlError(
      `The prefix of "${text}" is not declared: give pushElement the namespace, or call namespace first`,
    );
  }

  checkElement(name: Name, uri: string | undefined): void {
    if (uri === undefined) {
      if (name.prefix !== '') this.#uriOf(name);
    } else if (uri !== this.#uris.get(name.prefix)) {
      checkBinding(name.prefix, uri);
    }
  }

  /** Says whether the tag has to declare `uri`. */
  openTag({ prefix }: Name, uri: string | undefined): boolean {
    this.#attributes.clear();
    this.#fixed.clear();
    if (uri === undefined) return false;
    if (uri !== this.#uris.get(prefix)) return true;
    this.#fixed.add(prefix);
    return false;
  }

  /** Returns the key for `addAttribute`. Two prefixes for one namespace make no difference to it. */
  checkAttribute(name: Name): string {
    const key = name.prefix === '' ? name.text : `${name.localName} ${this.#uriOf(name)}`;
    if (!this.#attributes.has(key)) return key;
    throw new XmlError(`The element already has the attribute "${name.text}"`);
  }

  addAttribute({ prefix }: Name, key: string): void {
    this.#attributes.add(key);
    if (prefix !== '') this.#fixed.add(prefix);
  }

  /** Says whether the declaration has to be written: the same one twice is written once. */
  declare(prefix: string, uri: string): boolean {
    checkBinding(prefix, uri);
    const outer = this.#uris.get(prefix);
    if (uri !== outer && this.#fixed.has(prefix)) {
      const what = prefix === '' ? 'The default namespace' : `The prefix "${prefix}"`;
      throw new XmlError(`${what} already means "${outer ?? ''}" in this tag`);
    }
    if (this.#attributes.has(`xmlns:${prefix}`)) return false;
    this.#attributes.add(`xmlns:${prefix}`);
    this.#fixed.add(prefix);
    this.#declared.push([prefix, outer]);
    this.#uris.set(prefix, uri);
    return true;
  }

  /** Ends the declarations made since `mark`. */
  leave(mark: number): void {
    while (this.#declared.length > mark) {
      const [prefix, outer] = this.#declared.pop() as [string, string | undefined];
      if (outer === undefined) this.#uris.delete(prefix);
      else this.#uris.set(prefix, outer);
    }
  }

  copy(other: Scope): void {
    this.#uris = new Map(other.#uris);
    this.#declared = [...other.#declared];
    this.#attributes.copy(other.#attributes);
    this.#fixed.copy(other.#fixed);
  }
}
