/* The sink that feeds two others, so that one parse serves several validators. */
#include "core/memory.h"
#include "parse/sink.h"

typedef struct {
    Sink sink;
    Sink *first, *second;
} Tee;

#define BOTH(sink, ...)                                                                            \
    do {                                                                                           \
        Tee *tee = (Tee *) (sink);                                                                 \
        tee->first->source = tee->second->source = (sink)->source;                                 \
        SINK_CALL(tee->first, __VA_ARGS__);                                                        \
        SINK_CALL(tee->second, __VA_ARGS__);                                                       \
    } while (0)

static void begin(Sink *sink) {
    BOTH(sink, begin);
}

static void doctype(Sink *sink) {
    BOTH(sink, doctype);
}

static void start(Sink *sink, const Tag *tag) {
    BOTH(sink, start, tag);
}

static void end(Sink *sink) {
    BOTH(sink, end);
}

static void text(Sink *sink, TextKind kind, const xmlChar *content, size_t length) {
    BOTH(sink, text, kind, content, length);
}

static void comment(Sink *sink, const xmlChar *content) {
    BOTH(sink, comment, content);
}

static void instruction(Sink *sink, const xmlChar *target, const xmlChar *data) {
    BOTH(sink, instruction, target, data);
}

static void entity(Sink *sink, const xmlChar *name) {
    BOTH(sink, entity, name);
}

static void unread_entity(Sink *sink, const xmlChar *name) {
    BOTH(sink, unread_entity, name);
}

static void finish(Sink *sink) {
    BOTH(sink, finish);
}

/* Borrows both. */
XW_EXPORT Sink *tee_new(Sink *first, Sink *second) {
    static const SinkMethods methods = {
        .begin = begin,
        .doctype = doctype,
        .start = start,
        .end = end,
        .text = text,
        .comment = comment,
        .instruction = instruction,
        .entity = entity,
        .unread_entity = unread_entity,
        .finish = finish,
        .free = (void (*)(Sink *)) memory_free,
    };
    Tee *tee = memory_allocate(sizeof *tee);
    if (tee) *tee = (Tee){.sink.on = &methods, .first = first, .second = second};
    return (Sink *) tee;
}
