/*
 * The sink that validates against a DTD. It keeps the open elements and the IDs, and no tree.
 *
 * An error stands at the start tag of its element, and stray text on its own line.
 */
#pragma once

#include "core/path.h"
#include "dtd/content_model.h"
#include "parse/sink.h"

typedef struct {
    const xmlChar *value;
    const char *url;
    unsigned line;
} Id;

/* An IDREF that waits for its ID. */
typedef struct {
    const xmlChar *id;
    const xmlAttribute *attribute;
    Position at;
    const Waypoint *element;
} Reference;

typedef struct {
    const xmlChar *name; /* as it is written */
    Rule *rule;          /* of the name that it is judged by; NULL if that has no declaration */
    State *state;
    xmlElementTypeVal kind; /* UNDEFINED without a rule: then only declared children are judged */
    bool forbids_whitespace;
    bool is_filled, is_blamed; /* an EMPTY one holds something, and an error has said so */
    unsigned number;           /* in the document, from 1 */
    Position place;
    const xmlChar *previous_name; /* of the child that ended last */
    unsigned previous_number;
} Frame;

typedef struct Validator {
    Sink sink;
    Grammar *grammar, *own_grammar;
    bool is_given;    /* the grammar is the caller's, not the document's */
    bool is_optional; /* a DTD that lacks the root is there for its entities */
    bool is_off;      /* there is no DTD to validate against */
    bool is_full;     /* the host has refused an error, and so will refuse the next */
    uint64_t work;    /* on content models */
    uint64_t host_work;
    LIST(const void *) answer; /* to the host */
    Trail trail;
    LIST(Frame) frames;
    LIST(const Rule *) used; /* in the order that the document first has their names */
    unsigned elements;

    PointerMap attributes;       /* (rule, local name, prefix) to its declaration */
    PointerMap right_namespaces; /* (rule, prefix, namespace) */
    PointerMap ambiguous;        /* the models that have had their warning */
    PointerMap choices; /* (declaration, value) for long enumerations, once (declaration) is in */
    LIST(const xmlAttribute *) present;
    LIST(xmlChar) value;
    xmlDict *id_values, *strings;
    LIST(Id) ids;
    PointerMap id_numbers; /* from 1; filled only when an ID is repeated */
    LIST(Reference) references;
} Validator;

/* The methods that native/fast/events.h calls by name. */
extern const SinkMethods DTD_VALIDATOR;
void validator_start(Sink *sink, const Tag *tag);
void validator_end(Sink *sink);
void validator_text(Sink *sink, TextKind kind, const xmlChar *content, size_t length);

/* In attributes.c. */
void validator_check_attributes(Validator *validator, const Rule *rule, const Tag *tag);

/* In ids.c. The first two are about the innermost open element. */
void validator_add_id(Validator *validator, const xmlAttribute *attribute, const xmlChar *id);
void validator_add_reference(Validator *validator, const xmlAttribute *attribute,
                             const xmlChar *id);
void validator_check_references(Validator *validator);
