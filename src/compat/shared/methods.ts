interface Class {
  prototype: object;
}

/**
 * Lets `for…in` and `Object.keys` see the methods of a class, as they see those of the bindings.
 * Those that it inherits from classes short of `Base` become its own too.
 */
export function listMethods({ prototype }: Class, Base?: Class): void {
  const end: unknown = Base?.prototype ?? Object.getPrototypeOf(prototype);
  for (let from = prototype; from !== end; from = Object.getPrototypeOf(from) as object) {
    for (const name of Object.getOwnPropertyNames(from)) {
      if (name === 'constructor') continue;
      const value: unknown = Reflect.get(prototype, name);
      const open = { enumerable: true, writable: true, configurable: true };
      Object.defineProperty(prototype, name, { value, ...open });
    }
  }
}
