// What the bindings tell of the libxml2 inside them.
import { versions } from '../../version.js';

/** Such as `2.15.4`. */
export const libxml_version: string = versions.libxml2;

/** Such as `21504`. */
export const libxml_parser_version: string = libxml_version.replace(/\.(\d+)/g, (_, part: string) =>
  part.padStart(2, '0'),
);

export const libxml_debug_enabled = false as boolean;
