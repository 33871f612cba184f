/* The declarations of a DTD, arranged for validating. */
#pragma once

#include <libxml/hash.h>
#include <libxml/tree.h>

#include "core/arena.h"
#include "core/memory.h"
#include "core/pointer_map.h"

/* An attribute that matters even where it is absent: it is required, or has a default to check. */
static inline bool is_expected(const xmlAttribute *declaration) {
    bool refers =
        declaration->atype >= XML_ATTRIBUTE_IDREF && declaration->atype <= XML_ATTRIBUTE_ENTITIES;
    return declaration->def == XML_ATTRIBUTE_REQUIRED || (refers && declaration->defaultValue);
}

typedef struct Link {
    const xmlAttribute *declaration;
    struct Link *next;
} Link;

/* Declarations of attributes, in their order. */
typedef struct {
    Link *first, *last;
    size_t count;
} Chain;

/* One for each element name that the DTD mentions. */
typedef struct {
    const xmlChar *name;           /* qualified */
    const xmlElement *declaration; /* NULL when there is none */
    Chain expected;
    Chain namespace_defaults; /* the defaults that declare a namespace or need one */
    struct State *start;      /* of its model, which is built on first use */
    struct State *pending;    /* NULL outside model_find_step */
} Rule;

typedef struct Grammar {
    xmlDoc *doc;
    bool owns_doc;
    xmlHashTable *rules;
    bool has_namespace_defaults;
    PointerMap steps; /* the memory of content_model.c */
    size_t work;      /* what content_model.c has done since a validator last took this */
    Arena arena;
} Grammar;

/* Reads both subsets of `doc`. On failure, frees `doc` if it was to own it. */
Grammar *grammar_new(xmlDoc *doc, bool owns_doc);
void grammar_free(Grammar *grammar);

/* Finds or adds the rule of a name. `prefix` may be NULL. Returns NULL when out of memory. */
Rule *grammar_rule(Grammar *grammar, const xmlChar *prefix, const xmlChar *name);

const xmlAttribute *grammar_attribute(const Grammar *grammar, const xmlChar *element,
                                      const xmlChar *prefix, const xmlChar *name);
const xmlEntity *grammar_entity(const Grammar *grammar, const xmlChar *name);

/* The validity rules for declarations that can be checked only once all of them are known. */
void dtd_check_declarations(xmlParserCtxt *ctxt);
