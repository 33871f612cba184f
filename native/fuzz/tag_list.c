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
} TagList;

static void put(TagList *list, const char *mark, const xmlChar *text, size_t length) {
    size_t mark_length = strlen(mark), count = list->text.count + mark_length + length;
    if (!memory_reserve(&list->text.items, &list->text.capacity, count, 1))
        return source_stop(list->sink.source);
    memcpy(list->text.items + list->text.count, mark, mark_length);
    if (length > 0) memcpy(list->text.items + count - length, text, length);
    list->text.items[list->text.count = count] = 0;
}

static void put_name(TagList *list, const char *mark, const xmlChar *name) {
    put(list, mark, name, (size_t) xmlStrlen(name));
}

static void start(Sink *sink, const Tag *tag) {
    TagList *list = (TagList *) sink;
    put_name(list, "\1", tag->uri);
    put_name(list, "\2", tag->local_name);
    for (int i = 0; i < tag->attribute_count; i++) {
        const TagAttribute *attribute = &tag->attributes[i];
        put_name(list, "\2", attribute->prefix);
        put_name(list, attribute->prefix ? ":" : "", attribute->local_name);
        put(list, "\2", attribute->value, (size_t) (attribute->value_end - attribute->value));
    }
}

static void end(Sink *sink) {
    put_name((TagList *) sink, "\1", NULL);
}

static void free_list(Sink *sink) {
    memory_free(((TagList *) sink)->text.items);
    memory_free(sink);
}

Sink *tag_list_new(void) {
    static const SinkMethods methods = {.start = start, .end = end, .free = free_list};
    TagList *list = memory_zeroed(sizeof *list);
    if (list) list->sink.on = &methods;
    return (Sink *) list;
}

const char *tag_list_text(const Sink *sink) {
    return ((const TagList *) sink)->text.items;
}
