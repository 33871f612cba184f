import type { Heap } from '../../heap.js';
import type { Resident } from '../../resident.js';
import type { Validator } from '../../validator.js';

function sinkValidator(
  schema: Resident,
  newSink: (heap: Heap, address: number) => number,
): Validator {
  return {
    usesOwnDtd: false,
    canStream: false,
    open(heap) {
      const sink = newSink(heap, schema.acquire(heap));
      if (sink === 0) schema.release(heap);
      return {
        sink: heap.check(sink),
        replacement: 0,
        close(): void {
          heap.c.sink_free(sink);
          schema.release(heap);
        },
      };
    },
  };
}

export function xsdValidator(schema: Resident): Validator {
  return sinkValidator(schema, (heap, address) => heap.c.xsd_validator_new(address));
}

export function relaxNgValidator(schema: Resident): Validator {
  return sinkValidator(schema, (heap, address) => heap.c.relaxng_validator_new(address));
}

/** It judges whole documents only. */
export function schematronValidator(schema: Resident): Validator {
  return {
    usesOwnDtd: false,
    canStream: false,
    open(heap) {
      const address = schema.acquire(heap);
      return {
        sink: 0,
        replacement: 0,
        tree(owner): void {
          heap.c.schematron_validate(address, owner.address);
        },
        close(): void {
          schema.release(heap);
        },
      };
    },
  };
}
