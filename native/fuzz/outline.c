/* The sink that lists a document's start tags, so that two parses can be compared. */
#include <string.h>

#include "core/memory.h"
#include "fuzz/fuzz.h"
#include "parse/sink.h"

/*
 * A start tag is "\1namespace\2local name", then "\2name\2value" for each attribute. An end tag is
 * "\1". XML cannot hold either control character.
 */
typedef struct {
    Sink sink;
    LIST(char) text;
} Outline;

static void put(Outline *outline, const char *mark, const xmlChar *text, size_t length) {
    size_t mark_length = strlen(mark), count = outline->text.count + mark_length + length;
    if (!memory_reserve(&outline->text.items, &outline->text.capacity, count, 1))
        return source_stop(outline->sink.source);
    memcpy(outline->text.items + outline->text.count, mark, mark_length);
    if (length > 0) memcpy(outline->text.items + count - length, text, length);
    outline->text.items[outline->text.count = count] = 0;
}

static void put_name(Outline *outline, const char *mark, const xmlChar *name) {
    put(outline, mark, name, (size_t) xmlStrlen(name));
}

static void start(Sink *sink, const Tag *tag) {
    Outline *outline = (Outline *) sink;
    put_name(outline, "\1", tag->uri);
    put_name(outline, "\2", tag->local_name);
    for (int i = 0; i < tag->attribute_count; i++) {
        const TagAttribute *attribute = &tag->attributes[i];
        put_name(outline, "\2", attribute->prefix);
        put_name(outline, attribute->prefix ? ":" : "", attribute->local_name);
        put(outline, "\2", attribute->value, (size_t) (attribute->value_end - attribute->value));
    }
}

static void end(Sink *sink) {
    put_name((Outline *) sink, "\1", NULL);
}

static void free_outline(Sink *sink) {
    memory_free(((Outline *) sink)->text.items);
    memory_free(sink);
}

Sink *outline_new(void) {
    static const SinkMethods methods = {.start = start, .end = end, .free = free_outline};
    Outline *outline = memory_zeroed(sizeof *outline);
    if (outline) outline->sink.on = &methods;
    return (Sink *) outline;
}

const char *outline_text(const Sink *sink) {
    return ((const Outline *) sink)->text.items;
}
