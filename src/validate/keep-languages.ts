import { Schema } from '../schema/schema.js';

/**
 * Keeps these languages in a bundle for browsers, for the option `schemaHints`. A bundler drops each
 * of `Xsd`, `RelaxNg` and `Schematron` that the page never uses. Node has them all without this.
 */
export function keepLanguages(...classes: readonly { readonly prototype: Schema }[]): void {
  // Naming a class is what keeps it. Since this check can throw, no minifier removes the call.
  for (const each of classes as readonly unknown[]) {
    if (typeof each !== 'function' || !(each.prototype instanceof Schema))
      throw new TypeError('keepLanguages takes the classes Xsd, RelaxNg and Schematron');
  }
}
