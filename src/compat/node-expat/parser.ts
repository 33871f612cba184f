// The stream that programs hold. types.ts documents its methods.
import { Stream } from 'node:stream';
import { Binding } from './binding.js';

/** The error that `parse` reports or throws, if any, and what it returns. */
function attempt(
  parser: Parser,
  ...given: [chunk: unknown, isFinal?: true]
): { result?: boolean; error?: unknown } {
  try {
    const result = parser.parse(...given);
    return { result, error: result ? undefined : parser.getError() };
  } catch (error) {
    return { error };
  }
}

/** Only its prototype is used, so it has no private members. */
class Parser extends Stream {
  declare encoding: unknown;
  declare parser: Binding;
  declare writable: boolean;
  declare readable: boolean;

  _getNewParser(): void {
    this.parser = new Binding(this.emit.bind(this), this.encoding);
  }

  parse(chunk: unknown, isFinal?: unknown): boolean {
    return this.parser.parse(chunk, isFinal);
  }

  setEncoding(encoding: unknown): boolean {
    return this.parser.setEncoding((this.encoding = encoding));
  }

  setUnknownEncoding(map: unknown): void {
    this.parser.setUnknownEncoding(map);
  }

  getError(): string | null {
    return this.parser.getError();
  }

  stop(): boolean {
    return this.parser.stop();
  }

  pause(): boolean {
    return this.stop();
  }

  resume(): boolean {
    return this.parser.resume();
  }

  destroy(): this {
    this.parser.stop();
    this.end();
    return this;
  }

  destroySoon(): void {
    this.destroy();
  }

  write(chunk: unknown): boolean | undefined {
    const { result, error } = attempt(this, chunk);
    if (error) {
      this.emit('error', error);
      this.emit('close');
    }
    return result;
  }

  end(chunk?: unknown): void {
    const { error } = attempt(this, chunk || '', true);
    if (error) this.emit('error', error);
    else this.emit('end');
    this.emit('close');
  }

  reset(): boolean {
    return this.parser.reset();
  }

  getCurrentLineNumber(): number {
    return this.parser.getCurrentLineNumber();
  }

  getCurrentColumnNumber(): number {
    return this.parser.getCurrentColumnNumber();
  }

  getCurrentByteIndex(): number {
    return this.parser.getCurrentByteIndex();
  }
}

/** A function and no class, since constructors in the old style call it on their own `this`. */
export function construct(this: Parser, encoding: unknown): void {
  this.encoding = encoding;
  this._getNewParser();
  this.writable = true;
  this.readable = true;
}

construct.prototype = Object.assign(Parser.prototype, { constructor: construct });
Object.defineProperty(construct, 'name', { value: 'Parser' });
