/*
 * A Sink receives the content of one document as events. The tree builder and the validators are
 * sinks, and the parser (parser.c) and a tree (replay.c) both feed them. So one validator serves
 * bytes, streams and trees, and gives each the same verdict.
 *
 * Entities arrive expanded. Names are interned: within one run, equal names are the same pointer.
 */
#pragma once

#include <libxml/parser.h>

#include "core/report.h"

/* As in SAX2. An attribute's value does not end in NUL. */
typedef struct {
    const xmlChar *prefix, *uri;
} TagNamespace;

typedef struct {
    const xmlChar *local_name, *prefix, *uri, *value, *value_end;
} TagAttribute;

typedef struct {
    const xmlChar *local_name, *prefix, *uri;
    const TagNamespace *namespaces;
    const TagAttribute *attributes;
    int namespace_count, attribute_count;
    bool declares_xml_prefix; /* xmlns:xml is not among `namespaces` */
} Tag;

typedef enum {
    TEXT_PLAIN, /* one stretch of text may come in any number of pieces */
    TEXT_CHARACTER_REFERENCE,
    TEXT_CDATA, /* one call is one section */
} TextKind;

/* Where the events come from: a parser, or else the node of a tree that is being replayed. */
typedef struct {
    xmlParserCtxt *parser;
    const xmlNode *node;
    xmlDoc *doc;                   /* holds the DOCTYPE and the DTD */
    struct Grammar *cached_subset; /* stands for the external subset, which `doc` then lacks */
    bool stopped;
} Source;

Position source_position(const Source *source);

/* The line on which the current piece of text ends. */
unsigned source_line_after_text(const Source *source);

/* No further event arrives, not even `finish`. */
void source_stop(Source *source);

typedef struct Sink Sink;

/* Any but `free` may be NULL. */
typedef struct {
    void (*begin)(Sink *);
    void (*doctype)(Sink *); /* after both subsets; from a parser only */
    void (*step)(Sink *);    /* before each token outside the DTD; from a push parser only */
    void (*start)(Sink *, const Tag *);
    void (*end)(Sink *);
    void (*text)(Sink *, TextKind, const xmlChar *text, size_t length);
    void (*comment)(Sink *, const xmlChar *text);
    void (*instruction)(Sink *, const xmlChar *target, const xmlChar *data);
    void (*entity)(Sink *, const xmlChar *name);        /* before the entity's content */
    void (*unread_entity)(Sink *, const xmlChar *name); /* in place of its content */
    void (*finish)(Sink *);                             /* only of a well-formed document */
    void (*free)(Sink *);
} SinkMethods;

/* The first member of each sink's own struct. */
struct Sink {
    const SinkMethods *on;
    Source *source; /* set by whoever feeds the sink, before `begin` */
};

#define SINK_CALL(sink, method, ...)                                                               \
    do {                                                                                           \
        if ((sink)->on->method && !(sink)->source->stopped)                                        \
            (sink)->on->method(sink, ##__VA_ARGS__);                                               \
    } while (0)

/* Makes room for `more` items in a LIST, or stops the parse. What the sink holds is then unfit. */
#define SINK_RESERVE(sink, list, more)                                                             \
    ((list).capacity - (list).count > (more) ||                                                    \
     memory_reserve(&(list).items, &(list).capacity, (list).count + (more),                        \
                    sizeof *(list).items) ||                                                       \
     (source_stop((sink)->source), false))
