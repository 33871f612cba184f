/* The sink that lists what a document says up to its first start tag, and stops there. */
#include <stdio.h>
#include <string.h>

#include "core/memory.h"
#include "parse/sink.h"

/*
 * Each item is "\1kind\2line\2namespace\2name\2value". The kinds are P for a processing
 * instruction, D for the DOCTYPE, E for the root and A for an attribute of it. For a DOCTYPE, the
 * namespace is its public identifier and the value its system identifier.
 */
typedef struct {
    Sink sink;
    LIST(char) items;
} Prolog;

static void list(Sink *sink, char kind, const xmlChar *uri, const xmlChar *name,
                 const xmlChar *value, int length) {
    Prolog *prolog = (Prolog *) sink;
    size_t used = prolog->items.count,
           room = 20 + (size_t) (xmlStrlen(uri) + xmlStrlen(name) + length);
    if (!memory_reserve(&prolog->items.items, &prolog->items.capacity, used + room, 1))
        return source_stop(sink->source);
    prolog->items.count += (size_t) snprintf(
        prolog->items.items + used, room, "\1%c\2%u\2%s\2%s\2%.*s", kind,
        source_position(sink->source).line, uri ? uri : BAD_CAST "", name, length, value);
}

static void instruction(Sink *sink, const xmlChar *target, const xmlChar *data) {
    list(sink, 'P', NULL, target, data, xmlStrlen(data));
}

static void doctype(Sink *sink) {
    const xmlDtd *dtd = sink->source->doc->intSubset;
    if (dtd) list(sink, 'D', dtd->ExternalID, dtd->name, dtd->SystemID, xmlStrlen(dtd->SystemID));
}

static void start(Sink *sink, const Tag *tag) {
    /* The parser also passes on a tag that is cut off. */
    xmlChar next = *sink->source->parser->input->cur;
    if (next != '>' && next != '/') return source_stop(sink->source);
    list(sink, 'E', tag->uri, tag->local_name, NULL, 0);
    for (const TagAttribute *given = tag->attributes;
         given != tag->attributes + tag->attribute_count; given++)
        list(sink, 'A', given->uri ? given->uri : given->prefix, given->local_name, given->value,
             (int) (given->value_end - given->value));
    source_stop(sink->source);
}

static void free_prolog(Sink *sink) {
    memory_free(((Prolog *) sink)->items.items);
    memory_free(sink);
}

XW_EXPORT Sink *prolog_new(void) {
    static const SinkMethods methods = {
        .doctype = doctype, .start = start, .instruction = instruction, .free = free_prolog};
    Prolog *prolog = memory_zeroed(sizeof *prolog);
    if (prolog) prolog->sink.on = &methods;
    return (Sink *) prolog;
}

/* Borrowed. NULL before the first item. */
XW_EXPORT const char *prolog_items(const Sink *sink) {
    return ((const Prolog *) sink)->items.items;
}
