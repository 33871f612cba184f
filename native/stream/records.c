/* The sink that builds each element of a given name as a document of its own, and nothing else. */
#include <libxml/parserInternals.h>
#include <string.h>

#include "core/document.h"
#include "core/pointer_map.h"
#include "parse/builder.h"

/* NULL matches anything. `name` is as written, and an empty `uri` is no namespace. */
typedef struct {
    xmlChar *name, *local_name, *uri;
} Wanted;

typedef struct {
    Sink sink;
    LIST(Wanted) wanted;
    size_t most_bytes;
    /* Of the record that is being built. `depth` is 0 between records. */
    Sink *builder;
    Source source;
    size_t depth;
    LIST(TagNamespace) namespaces;
    LIST(xmlDoc *) finished;
    size_t taken;
} Records;

enum { EXPECTED_INPUT_BYTES = 256 };

static bool is_wanted(const Records *records, const Tag *tag) {
    for (size_t i = 0; i < records->wanted.count; i++) {
        const Wanted *wanted = &records->wanted.items[i];
        if ((!wanted->name || xmlStrQEqual(tag->prefix, tag->local_name, wanted->name)) &&
            (!wanted->local_name || xmlStrEqual(wanted->local_name, tag->local_name)) &&
            (!wanted->uri || xmlStrEqual(wanted->uri, tag->uri ? tag->uri : BAD_CAST "")))
            return true;
    }
    return false;
}

/* A record declares every namespace in scope, since its text and attributes may use prefixes too.
 */
static bool gather_namespaces(Records *records, const Tag *tag) {
    const xmlParserCtxt *parser = records->source.parser;
    const TagNamespace *all = (const TagNamespace *) parser->nsTab;
    PointerMap innermost = {0};
    bool succeeded = true;
    for (int i = parser->nsNr; succeeded && i-- > 0;)
        succeeded = pointer_map_get(&innermost, all[i].prefix, NULL, NULL) ||
                    pointer_map_add(&innermost, all[i].prefix, NULL, NULL, (void *) &all[i]);
    records->namespaces.count = 0;
    for (int i = 0; succeeded && i < parser->nsNr; i++) {
        bool is_inherited = i < parser->nsNr - tag->namespace_count;
        if (pointer_map_get(&innermost, all[i].prefix, NULL, NULL) != &all[i] ||
            (is_inherited && (!all[i].uri || !*all[i].uri)))
            continue;
        TagNamespace *slot = LIST_PUSH(records->namespaces);
        if ((succeeded = slot)) *slot = all[i];
    }
    pointer_map_free(&innermost);
    return succeeded;
}

static bool open_record(Records *records, const Tag *tag) {
    const Source *outer = records->sink.source;
    xmlDoc *doc = xmlNewDoc(outer->doc->version);
    records->source = (Source){.parser = outer->parser, .doc = doc};
    if (!doc) return false;
    xmlDictReference(doc->dict = outer->parser->dict);
    doc->URL = xmlStrdup(outer->doc->URL);
    records->builder = builder_new(EXPECTED_INPUT_BYTES, records->most_bytes);
    if (!records->builder || !gather_namespaces(records, tag)) return false;
    records->builder->source = &records->source;
    Tag root = *tag;
    root.namespaces = records->namespaces.items;
    root.namespace_count = (int) records->namespaces.count;
    records->depth = 1;
    SINK_CALL(records->builder, begin);
    SINK_CALL(records->builder, start, &root);
    return true;
}

static void start(Sink *sink, const Tag *tag) {
    Records *records = (Records *) sink;
    if (records->depth > 0) {
        records->depth++;
        SINK_CALL(records->builder, start, tag);
    } else if (is_wanted(records, tag) && !open_record(records, tag)) {
        source_stop(sink->source);
    }
}

static void end(Sink *sink) {
    Records *records = (Records *) sink;
    if (records->depth == 0) return;
    SINK_CALL(records->builder, end);
    if (--records->depth > 0) return;
    SINK_CALL(records->builder, finish);
    xmlDoc **slot = LIST_PUSH(records->finished);
    if (!slot) return source_stop(sink->source);
    *slot = records->source.doc;
    records->source.doc = NULL;
    records->builder->on->free(records->builder);
    records->builder = NULL;
}

#define FORWARD(method, ...)                                                                       \
    if (((Records *) sink)->depth > 0) SINK_CALL(((Records *) sink)->builder, method, __VA_ARGS__)

static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    FORWARD(text, kind, content, length);
}

static void comment(Sink *sink, const xmlChar *content) {
    FORWARD(comment, content);
}

static void instruction(Sink *sink, const xmlChar *target, const xmlChar *data) {
    FORWARD(instruction, target, data);
}

static void unread_entity(Sink *sink, const xmlChar *name) {
    FORWARD(unread_entity, name);
}

static void free_records(Sink *sink) {
    Records *records = (Records *) sink;
    if (records->builder) records->builder->on->free(records->builder);
    document_free(records->source.doc);
    for (size_t i = records->taken; i < records->finished.count; i++)
        document_free(records->finished.items[i]);
    for (size_t i = 0; i < records->wanted.count; i++) {
        memory_free(records->wanted.items[i].name);
        memory_free(records->wanted.items[i].local_name);
        memory_free(records->wanted.items[i].uri);
    }
    memory_free(records->wanted.items);
    memory_free(records->namespaces.items);
    memory_free(records->finished.items);
    memory_free(records);
}

/* `most_bytes` limits each tree. */
XW_EXPORT Sink *records_new(size_t most_bytes) {
    static const SinkMethods methods = {
        .start = start,
        .end = end,
        .text = text,
        .comment = comment,
        .instruction = instruction,
        .unread_entity = unread_entity,
        .free = free_records,
    };
    Records *records = memory_allocate(sizeof *records);
    if (records) *records = (Records){.sink.on = &methods, .most_bytes = most_bytes};
    return (Sink *) records;
}

/* Copies the parts of a Wanted. */
XW_EXPORT void records_want(Sink *sink, const xmlChar *name, const xmlChar *local_name,
                            const xmlChar *uri) {
    Wanted *wanted = LIST_PUSH(((Records *) sink)->wanted);
    if (wanted) *wanted = (Wanted){xmlStrdup(name), xmlStrdup(local_name), xmlStrdup(uri)};
}

/* How many records are finished and not yet taken. */
XW_EXPORT size_t records_count(const Sink *sink) {
    return ((const Records *) sink)->finished.count - ((const Records *) sink)->taken;
}

/* Returns the oldest of them, which the caller then owns. */
XW_EXPORT xmlDoc *records_take(Sink *sink) {
    Records *records = (Records *) sink;
    xmlDoc *doc = records->finished.items[records->taken++];
    if (records->taken == records->finished.count) records->taken = records->finished.count = 0;
    return doc;
}
