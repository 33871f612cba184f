import type { ExpandedName } from '../../grammar/mistakes/index.js';
import { samplesOf, UNNAMED, type NameClass } from '../name-class.js';

/** Numbers names, so that two have one number only if no pattern of the schema tells them apart. */
export class NameNumbers {
  readonly #byNamespace = new Map<string, Map<string, number>>();
  /** 0 is for the names in namespaces that the schema does not mention. */
  #count = 1;

  /** Returns the numbers of all that the class mentions. */
  add(names: NameClass): number[] {
    return samplesOf(names).map(({ namespace, localName }) => {
      let numbers = this.#byNamespace.get(namespace);
      if (!numbers) this.#byNamespace.set(namespace, (numbers = new Map<string, number>()));
      let number = numbers.get(localName);
      if (number === undefined) numbers.set(localName, (number = this.#count++));
      return number;
    });
  }

  of({ namespace, localName }: ExpandedName): number {
    const numbers = this.#byNamespace.get(namespace);
    return numbers?.get(localName) ?? numbers?.get(UNNAMED) ?? 0;
  }
}
