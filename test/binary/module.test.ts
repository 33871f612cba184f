import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { init, validate, XmlError } from '../../src/index.js';
import { projectPath } from '../support/fixtures.js';

const path = projectPath('src/binary/xmlwrap.wasm');
const works = () => validate('<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>').valid;

it('takes a URL, bytes or a module', async () => {
  const bytes = new Uint8Array(readFileSync(path));
  for (const source of [pathToFileURL(path), bytes, bytes.buffer, new WebAssembly.Module(bytes)]) {
    await init(source);
    expect(works()).toBe(true);
  }
});

it.each([
  [7, TypeError, 'takes the URL'],
  [null, TypeError, 'takes the URL'],
  [{ path }, TypeError, 'takes the URL'],
  [new Uint8Array(9), XmlError, 'could not compile'],
  [new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]), XmlError, 'not xmlwrap.wasm'],
])('refuses the wrong source %#, and goes on working', async (source: any, Class, message) => {
  const error = await init(source).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Class);
  expect(error.message).toContain(message);
  expect(works()).toBe(true);
});
