/* libFuzzer's entry points. */
#include <libxml/xmlschemastypes.h>
#include <sanitizer/lsan_interface.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include EXPORTS

Run run;

void fuzz_fail(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: check failed: %s\n", file, line, condition);
    abort();
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    (void) count, (void) arguments;
    heap_start();
    /* These last as long as a heap, and so would count as leaks of the first run. */
    xmlSchemaInitTypes();
    xmlRelaxNGInitTypes();
    return 0;
}

static void run_once(const uint8_t *data, size_t size, unsigned failing_allocation) {
    run = (Run){.failing_allocation = failing_allocation};
    memcpy(run.settings, data, SETTING_COUNT);
    const uint8_t *at = data + SETTING_COUNT, *end = data + size;
    for (int i = 0; at && i < MOST_PARTS; i++) {
        const uint8_t *gap = memchr(at, '\f', (size_t) (end - at));
        run.parts[i] = (Part){at, (size_t) ((gap ? gap : end) - at)};
        at = gap ? gap + 1 : NULL;
    }
    size_t bytes_before = memory_live_bytes();
    fuzz_target();
    heap_tidy();
    /* The count also sees a lost block that a stale pointer hides from LeakSanitizer. */
    if (memory_live_bytes() != bytes_before) __lsan_do_recoverable_leak_check();
    CHECK(memory_live_bytes() == bytes_before);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < SETTING_COUNT) return 0;
    run_once(data, size, 0);
    if (!has_hardship(FAIL_ALLOCATION) || run.allocations == 0) return 0;
    /* By a hash, so that every mutation tries another allocation. */
    uint32_t hash = 0;
    for (size_t i = 0; i < size; i++) hash = (hash ^ data[i]) * 0x01000193u;
    run_once(data, size, 1 + (hash >> 8) % run.allocations);
    return 0;
}
