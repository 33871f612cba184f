import manifest from '../package.json' with { type: 'json' };
import { LIBXML2_VERSION } from './engine/generated/layout.js';

/** The versions of this library, and of the libxml2 that is compiled into it. */
export const versions: { readonly xmlwrap: string; readonly libxml2: string } = {
  xmlwrap: manifest.version,
  libxml2: LIBXML2_VERSION,
};
