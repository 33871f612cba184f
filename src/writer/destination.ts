import { XmlResourceError } from '../base/errors.js';

/** The part of Node's `Writable` that a writer uses. */
export interface NodeWritable {
  write(chunk: Uint8Array, done: (error?: Error | null) => void): unknown;
  end(done: (error?: Error | null) => void): unknown;
  on(event: 'error' | 'close', listener: (error?: Error) => void): unknown;
  off(event: 'error' | 'close', listener: (error?: Error) => void): unknown;
}

/** Where an `XmlWriter` drains to: a Node stream or a web stream. */
export type Destination = NodeWritable | WritableStream<Uint8Array>;

/** @internal Each call settles when the stream has done with it. */
export interface Outlet {
  write(bytes: Uint8Array): Promise<void>;
  finish(close: boolean): Promise<void>;
}

function webOutlet(stream: WritableStream<Uint8Array>): Outlet {
  const writer = stream.getWriter();
  return {
    write: (bytes) => writer.write(bytes),
    async finish(close) {
      if (close) await writer.close();
      writer.releaseLock();
    },
  };
}

function nodeOutlet(stream: NodeWritable): Outlet {
  let failure: Error | undefined;
  let settle: ((error?: Error | null) => void) | undefined;
  // A stream that is destroyed may never call back. An error between two calls waits for the next.
  const onGone = (error?: Error): void => {
    failure ??= error ?? new XmlResourceError('The destination closed before the document ended');
    settle?.(failure);
  };
  stream.on('error', onGone);
  stream.on('close', onGone);
  const call = (start: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve, reject) => {
      settle = (error) => (error ? reject(error) : resolve());
      if (failure) reject(failure);
      else start(settle);
    });
  return {
    write: (bytes) => call((done) => stream.write(bytes, done)),
    async finish(close) {
      if (close) return call((done) => stream.end(done));
      stream.off('error', onGone);
      stream.off('close', onGone);
    },
  };
}

/** @internal */
export function outletOf(destination: Destination): Outlet {
  const stream = Object(destination) as object;
  if ('getWriter' in stream) return webOutlet(destination as WritableStream<Uint8Array>);
  if ('write' in stream && 'on' in stream) return nodeOutlet(destination as NodeWritable);
  throw new TypeError('The option destination must be a Node Writable or a WritableStream');
}
