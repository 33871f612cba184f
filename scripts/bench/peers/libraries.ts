// The libraries that more than one row needs. Ours is dist/, as users get it.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Xmlwrap from '../../../src/index.js';
import { root } from '../../build/shell.js';
import { loadBinding } from '../../peers/peers.js';

export const require = createRequire(join(root, 'package.json'));

export const xmlwrap = require('./dist/index.cjs') as typeof Xmlwrap;

interface BindingElement {
  name(): string;
  text(): string;
  attr(name: string): { value(): string } | null;
}

interface BindingDocument {
  find(xpath: string): BindingElement[];
  get(xpath: string): unknown;
  validate(schema: BindingDocument): boolean;
}

/** The part of libxmljs2 that the benchmarks use. */
export interface Binding {
  parseXml(source: string | Buffer, options?: { baseUrl: string }): BindingDocument;
}

export const libxmljs2 = async (): Promise<Binding> => (await loadBinding('libxmljs2')) as Binding;
