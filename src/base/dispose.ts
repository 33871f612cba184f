// What the library `esnext.disposable` declares, which TypeScript has only since 5.2. Where a program
// has that too, the two merge.
declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
  interface Disposable {
    [Symbol.dispose](): void;
  }
  interface AsyncDisposable {
    [Symbol.asyncDispose](): PromiseLike<void>;
  }
}

// `using` needs Symbol.dispose, which older browsers lack. Compilers fall back on this same symbol.
(Symbol as { dispose?: symbol }).dispose ??= Symbol.for('Symbol.dispose');

/** `Symbol.dispose`, wherever the code runs. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose;
