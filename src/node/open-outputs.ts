// A path may lead to a file that the process is writing already, as /dev/stdout does under a
// redirection. Replacing that file, or opening it anew, would lose what is written before or after.
import { fstatSync, writeFile, type BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

export type Content = Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

function leadsTo(descriptor: number, file: BigIntStats): boolean {
  try {
    const { dev, ino } = fstatSync(descriptor, { bigint: true });
    // Windows gives its consoles no number.
    return ino !== 0n && ino === file.ino && dev === file.dev;
  } catch {
    return false;
  }
}

/** The descriptor by which the process has an existing path open for output, if it has. */
export async function openOutputFor(path: string): Promise<number | undefined> {
  const file = await stat(path, { bigint: true });
  const named = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(resolve(path))?.[1];
  const others = named !== undefined && file.isFile() ? [Number(named)] : [];
  return [1, 2, ...others].find((descriptor) => leadsTo(descriptor, file));
}

function print(stream: NodeJS.WriteStream, chunk: Uint8Array): Promise<void> {
  return new Promise((done, fail) => {
    // The stream emits a failure after it has called back, which would end the process if unheard.
    stream.once('error', fail);
    stream.write(chunk, (error) => {
      if (!error) stream.off('error', fail);
      if (error) fail(error);
      else done();
    });
  });
}

/** Standard output and error are written through their streams, after what is waiting in them. */
export async function writeToOutput(descriptor: number, content: Content): Promise<void> {
  for await (const chunk of ArrayBuffer.isView(content) ? [content] : content) {
    if (descriptor === 1) await print(process.stdout, chunk);
    else if (descriptor === 2) await print(process.stderr, chunk);
    else await promisify(writeFile)(descriptor, chunk);
  }
}
