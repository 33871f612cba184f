import { afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { memoryResolver, memoryUsage, parse } from '../../src/index.js';
import { useDebugBuild } from '../support/fixtures.js';

/** Runs a file's tests on the debug build, and fails any that leaves memory behind. */
export function watchForLeaks() {
  let liveBytes;
  beforeAll(useDebugBuild);
  beforeEach(() => void (parse('<a/>').dispose(), (liveBytes = memoryUsage().liveBytes)));
  afterEach(() => expect(memoryUsage().liveBytes).toBe(liveBytes));
}

export const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
export const include = (attributes, content = '') =>
  `<xi:include ${XI} ${attributes}>${content}</xi:include>`;
export const fallback = (content) => `<xi:fallback>${content}</xi:fallback>`;
export const optionsFor = (files) => ({
  url: 'in.xml',
  resolver: memoryResolver(files),
  xinclude: true,
});

export function expanded(text, files = {}, more = {}) {
  using doc = parse(text, { ...optionsFor(files), ...more });
  return doc.toString().trim();
}
