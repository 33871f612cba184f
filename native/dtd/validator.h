/*
 * The sink that validates against a DTD. It keeps the open elements and the IDs, and no tree.
 *
 * An error stands where xmllint puts it: one about an attribute's value at the start tag, and one
 * about an element as a whole at the end tag. In a tree, both stand at the element's own line.
 */
#pragma once

#include "core/path.h"
#include "dtd/content_model.h"
#include "parse/sink.h"

/* A diagnostic that waits for an end tag, or an IDREF that waits for its ID. */
typedef struct {
    int code;
    char *message;
} Deferred;

typedef struct {
    const xmlChar *id, *attribute;
    Position at;
    const Waypoint *element;
} Reference;

typedef struct {
    const xmlChar *name;
    State *state;
    xmlElementTypeVal kind; /* ANY once nothing more is to be said about the content */
    bool forbids_whitespace;
    unsigned rank;
    size_t first_deferred;
} Frame;

typedef struct {
    Sink sink;
    Grammar *grammar, *own_grammar;
    bool is_given;    /* the grammar is the caller's, not the document's */
    bool is_optional; /* a DTD that lacks the root is there for its entities */
    bool is_off;      /* there is no DTD to validate against */
    bool is_full;     /* the host has refused an error, and so will refuse the next */
    uint64_t work;    /* on content models */
    Trail trail;
    LIST(Frame) frames;
    LIST(Deferred) deferred;
    unsigned elements;

    PointerMap attributes; /* (element, local name, prefix) to its declaration */
    PointerMap ambiguous;  /* the models that have had their warning */
    PointerMap choices; /* (declaration, value) for long enumerations, once (declaration) is in */
    LIST(const xmlAttribute *) present;
    LIST(xmlChar) value;
    xmlDict *ids, *strings;
    LIST(Reference) references;
} Validator;

/* The methods that native/fast/events.h calls by name. */
extern const SinkMethods DTD_VALIDATOR;
void validator_start(Sink *sink, const Tag *tag);
void validator_end(Sink *sink);
void validator_text(Sink *sink, TextKind kind, const xmlChar *content, size_t length);

typedef enum { NOW, AT_END_TAG } When;

/* Reports an error about the innermost open element. */
void validator_error(Validator *validator, When when, int code, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
Position validator_position(const Validator *validator);

/* In attributes.c. `rule` may be NULL. */
void validator_check_attributes(Validator *validator, const Rule *rule, const Tag *tag);
void validator_check_references(Validator *validator);
