// libxml2's own validators, as the libxmljs APIs use them. They need the debug build.
import { acquireHeap } from '../../src/engine/heap-pool.js';
import { residentSchema } from '../../src/engine/compat/schema/compile.js';

export function compileSchema(language, content, more = {}) {
  const resident = residentSchema(language, { url: undefined, content, ...more }, {}, []);
  resident.use(acquireHeap(), () => undefined);
  return resident;
}
