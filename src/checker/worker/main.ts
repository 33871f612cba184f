import { init } from '../../binary/module.js';
import type { Reply, TaskMessage } from '../protocol.js';
import { check } from './check.js';

/** Only workers have it. With it the resolver is synchronous, and nothing is parsed twice. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const read = (blob: Blob): Uint8Array =>
  new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));

let loaded: Promise<void> | undefined;
let running: AbortController | undefined;

async function run({ id, task, module }: TaskMessage): Promise<void> {
  const reply = (message: Reply): void => postMessage({ id, ...message });
  const onProgress = (fraction?: number): void => reply({ type: 'progress', fraction });
  running?.abort();
  const { signal } = (running = new AbortController());
  onProgress();
  try {
    await (loaded ??= init(module));
    reply({ type: 'done', outcome: await check(task, { read, signal, onProgress }) });
  } catch (error) {
    reply({ type: 'failed', message: error instanceof Error ? error.message : String(error) });
  }
}

addEventListener('message', ({ data }: MessageEvent<TaskMessage>) => void run(data));
