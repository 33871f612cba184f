/*
 * The sink behind the SAX parsers of libxmljs. It writes each event as a letter and then its
 * fields, all ending in NUL, and keeps the pieces of text apart as libxml2 gives them.
 */
#include <string.h>

#include "core/memory.h"
#include "parse/sink.h"

typedef struct {
    Sink sink;
    LIST(xmlChar) tape;
} Recorder;

XW_FIELD(RECORDER_TAPE, Recorder, tape.items);
XW_FIELD(RECORDER_SIZE, Recorder, tape.count);

__attribute__((noinline)) static void put_range(Sink *sink, const void *text, size_t length) {
    Recorder *recorder = (Recorder *) sink;
    size_t at = recorder->tape.count;
    if (!memory_reserve(&recorder->tape.items, &recorder->tape.capacity, at + length, 1))
        return source_stop(sink->source);
    memcpy(recorder->tape.items + at, text, length);
    recorder->tape.items[at + length] = 0;
    recorder->tape.count += length + 1;
}

/* NULL becomes the empty string. */
__attribute__((noinline)) static void put(Sink *sink, const void *text) {
    put_range(sink, text, text ? strlen(text) : 0);
}

static void put_name(Sink *sink, const char *letter, const xmlChar *local_name,
                     const xmlChar *prefix, const xmlChar *uri) {
    put(sink, letter);
    put(sink, local_name);
    put(sink, prefix);
    put(sink, uri);
}

static void begin(Sink *sink) {
    put(sink, "b");
}

/* The declarations and attributes come before the element that they belong to. */
static void start(Sink *sink, const Tag *tag) {
    for (int i = 0; i < tag->namespace_count; i++) {
        put(sink, "n");
        put(sink, tag->namespaces[i].prefix);
        put(sink, tag->namespaces[i].uri);
    }
    for (int i = 0; i < tag->attribute_count; i++) {
        const TagAttribute *attribute = &tag->attributes[i];
        put_name(sink, "a", attribute->local_name, attribute->prefix, attribute->uri);
        put_range(sink, attribute->value, (size_t) (attribute->value_end - attribute->value));
    }
    put_name(sink, "s", tag->local_name, tag->prefix, tag->uri);
}

static void end(Sink *sink) {
    put(sink, "e");
}

static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    put(sink, kind == TEXT_CDATA ? "d" : "t");
    put_range(sink, content, length);
}

static void comment(Sink *sink, const xmlChar *content) {
    put(sink, "c");
    put(sink, content);
}

static void doctype(Sink *sink) {
    const xmlDtd *subset = sink->source->doc->intSubset;
    for (const xmlNode *node = subset ? subset->children : NULL; node; node = node->next)
        if (node->type == XML_COMMENT_NODE) comment(sink, node->content);
}

static void release(Sink *sink) {
    memory_free(((Recorder *) sink)->tape.items);
    memory_free(sink);
}

XW_EXPORT Sink *compat_recorder_new(void) {
    static const SinkMethods methods = {.begin = begin,
                                        .doctype = doctype,
                                        .start = start,
                                        .end = end,
                                        .text = text,
                                        .comment = comment,
                                        .free = release};
    Sink *sink = memory_zeroed(sizeof(Recorder));
    if (sink) sink->on = &methods;
    return sink;
}
