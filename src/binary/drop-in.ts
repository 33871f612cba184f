// The binary of the libxmljs APIs. It is the main one with libxml2's own XSD, RELAX NG and
// Schematron, whose verdicts, codes and words their users rely on. It is for Node alone.
import { shippedBinary } from './shipped.js';

const binary = shippedBinary('drop-in.wasm');
let module: WebAssembly.Module | undefined;

/** @internal */
export function dropInModule(): WebAssembly.Module {
  return (module ??= new WebAssembly.Module(binary()));
}

/** @internal Runs the drop-ins on another variant of the binary, as `init` does for the rest. */
export function setDropInModule(other: WebAssembly.Module | undefined): void {
  module = other;
}
