type Class = new (...parameters: never[]) => object;

/** A class that also makes an instance when it is called without `new`. */
export type Callable<T extends Class> = T &
  ((...parameters: ConstructorParameters<T>) => InstanceType<T>);

/** What makes a `Made` with and without `new`, where programs may add to the type `Made`. */
export interface Maker<Given extends unknown[], Made> {
  new (...given: Given): Made;
  (...given: Given): Made;
  prototype: Made;
}

/** @internal A function, since `new` on a Proxy takes many times as long. */
export function callable<T extends Class>(Target: T, name = Target.name): Callable<T> {
  function construct(...parameters: never[]): object {
    const Derived = new.target as unknown;
    return Derived === undefined || Derived === construct
      ? new Target(...parameters)
      : Reflect.construct<never[], object>(Target, parameters, Derived as Class);
  }
  Object.defineProperty(construct, 'name', { value: name });
  construct.prototype = Target.prototype as object;
  return Object.assign<object, T>(construct, Target) as Callable<T>;
}
