type Class = new (...parameters: never[]) => object;

/** A class that also makes an instance when it is called without `new`. */
export type Callable<T extends Class> = T &
  ((...parameters: ConstructorParameters<T>) => InstanceType<T>);

/** @internal */
export function callable<T extends Class>(Target: T): Callable<T> {
  return new Proxy(Target, {
    apply: (_, __, parameters: never[]) => new Target(...parameters),
  }) as Callable<T>;
}
