/// <reference lib="esnext.disposable" preserve="true" />

// `using` needs Symbol.dispose, which older browsers lack. Compilers fall back on this same symbol.
(Symbol as { dispose?: symbol }).dispose ??= Symbol.for('Symbol.dispose');

/** `Symbol.dispose`, wherever the code runs. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose;
