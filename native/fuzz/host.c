/* Stands in for src/engine/host.ts. Every file comes from the input. */
#include "host.h"

#include <string.h>

#include "dtd/mistakes.h"
#include "fuzz/fuzz.h"
#include EXPORTS

enum { MOST_LOADS = 40 };

void job_start(void) {
    run.is_out_of_memory = run.is_past_limit = run.is_malformed = false;
    run.diagnostics = run.errors = run.loads = 0;
}

void touch(const void *string) {
    volatile size_t length = string ? strlen(string) : 0;
    (void) length;
}

int host_wants_diagnostic(int level, int domain, int code) {
    (void) domain;
    run.is_past_limit |= code == XML_ERR_RESOURCE_LIMIT || code == CODE_DEPTH_LIMIT ||
                         code == CODE_ENTITY_LIMIT || code == CODE_TREE_LIMIT;
    run.is_malformed |= level == XML_ERR_FATAL;
    run.errors += level != XML_ERR_WARNING;
    return !run.is_out_of_memory && run.diagnostics++ < (has_hardship(FEW_DIAGNOSTICS) ? 1 : 30);
}

void host_report(const xmlError *error, const char *path) {
    const char *strings[] = {error->message, error->file, error->str1,
                             error->str2,    error->str3, path};
    for (size_t i = 0; i < COUNT(strings); i++) touch(strings[i]);
}

/* The number of the part that `url` names, or -1. */
static int part_named(const char *url) {
    size_t length = url ? strlen(url) : 0;
    int part = length ? url[length - 1] - '0' : -1;
    return part >= 0 && part < MOST_PARTS && run.parts[part].data ? part : -1;
}

int host_load(const char *url, const char *publicId, int type, const xmlError *at, Resource *out) {
    (void) type;
    touch(publicId), touch(at->file);
    int part = part_named(url);
    if (part < 0) return C(LOAD_MISSING);
    if (++run.loads > MOST_LOADS) {
        run.is_past_limit = true;
        return C(LOAD_STOP);
    }
    out->url = xmlMemStrdup(url);
    out->data = out->url ? copy_part(run.parts[part]) : NULL;
    out->size = run.parts[part].size;
    return out->data ? C(LOAD_OK) : C(LOAD_STOP);
}

char *host_resolve_url(const char *reference, const char *base) {
    touch(base);
    return xmlMemStrdup(reference);
}

void *host_cached_dtd(const char *url, const char *publicId) {
    touch(publicId);
    return part_named(url) == 1 ? run.cached_dtd : NULL;
}

char *host_locate_schema(const char *url, const char *target, int is_import, const xmlError *at) {
    touch(target), touch(at->file);
    return !url || (is_import && part_named(url) < 0) ? NULL : xmlMemStrdup(url);
}

xmlDoc *host_read_schema(const char *location) {
    int part = part_named(location);
    if (part < 0 || ++run.loads > MOST_LOADS) return NULL;
    return parse_tree(part, PARSE_DEFAULT_ATTRIBUTES, NULL);
}

void host_dtd_declined(void) {
}

/* Asks what the real host asks, and goes on as if the first thing that is allowed had been meant.
 */
int host_dtd_mistake(void *asking, void *found) {
    Validator *validator = asking;
    Mistake *mistake = found;
    touch(mistake->prefix), touch(mistake->text), touch(mistake->place.url), touch(mistake->path);
    for (size_t i = 0; i < validator->frames.count; i++) {
        const Frame *frame = &validator->frames.items[i];
        touch(frame->name), touch(frame->place.url), touch(frame->previous_name);
    }
    if (mistake->kind == MISTAKE_ATTRIBUTE) {
        const void **declared = dtd_attributes(validator, LIST_LAST(validator->frames)->rule);
        if (declared) mistake->attribute = declared[0];
    } else if (mistake->kind == MISTAKE_CHILD && validator->frames.count > 1) {
        State *state = LIST_LAST(validator->frames)[-1].state;
        const void **next = dtd_next(validator, state);
        if (next) mistake->rule = (Rule *) next[0];
        if (state && mistake->rule) mistake->next = dtd_step(validator, state, mistake->rule);
    }
    return host_wants_diagnostic(XML_ERR_ERROR, XML_FROM_VALID, mistake->code);
}

int host_take_events(void) {
    return true;
}

/* ISO-8859-1, with a hole in each other part. */
void host_iso_8859(int part, uint16_t *characters) {
    for (int i = 0; i < 0x80; i++) characters[i] = part > 1 && i == 0x25 ? 0 : 0x80 + i;
}

void host_node_freed(unsigned handle) {
    CHECK(handle == 1);
}

void host_out_of_memory(void) {
    run.is_out_of_memory = true;
}

/* The same each time, so that a finding can be repeated. */
void host_random(void *buffer, size_t size) {
    memset(buffer, 0x5A, size);
}
