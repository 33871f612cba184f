/*
 * What the targets share. They call our C as src/engine/ does, and keep its preconditions.
 *
 * An input is SETTING_COUNT bytes of settings, and then parts with a form feed between them. The
 * first part is the document. A reference to a file whose name ends in the digit n reads part n.
 */
#pragma once

#include <libxml/relaxng.h>
#include <libxml/schematron.h>
#include <libxml/xmlschemas.h>
#include <libxml/xpath.h>

#include "core/document.h"
#include "dtd/grammar.h"
#include "parse/parser.h"

/* A number that XW_NAMED or XW_CONSTANT gives to TypeScript. */
#define C(name)                                                                                    \
    ({                                                                                             \
        extern const int xw_constant_##name;                                                       \
        xw_constant_##name;                                                                        \
    })

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) ((condition) ? (void) 0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

enum { MODE, PARSER_FLAGS, CHUNK, HARDSHIPS, SETTING_COUNT };
enum { MOST_PARTS = 10 };

/* The bits of the setting HARDSHIPS. */
enum {
    FAIL_ALLOCATION = 1 << 0, /* run again, and fail one of the allocations */
    SHARED_CHUNKS = 1 << 1,   /* arenas work as they do in the binary: see memory.c */
    TIGHT_LIMITS = 1 << 2,
    FEW_DIAGNOSTICS = 1 << 3,
};

typedef struct {
    const uint8_t *data;
    size_t size;
} Part;

/* The state of one run. */
typedef struct {
    uint8_t settings[SETTING_COUNT];
    Part parts[MOST_PARTS]; /* those that the input lacks have no `data` */
    unsigned allocations, failing_allocation;
    /* Since job_start. */
    bool is_out_of_memory, is_past_limit, is_malformed;
    unsigned diagnostics, errors, loads;
    Grammar *cached_dtd;
} Run;

extern Run run;

/* Each target defines this. */
void fuzz_target(void);

static inline bool has_hardship(int hardship) {
    return run.settings[HARDSHIPS] & hardship;
}

/* host.c */
void job_start(void);
/* Reads all of a string, which may be NULL, as TypeScript would. */
void touch(const void *string);

/* documents.c. Each returns NULL or false where TypeScript would throw. */
typedef bool Feed(Parser *parser, const char *url, xmlChar *data, size_t size);
xmlChar *copy_part(Part part);
size_t tree_limit(void);
Parser *open_parser(Sink *sink, int flags, Grammar *replacement);
bool feed_part(Parser *parser, Feed *feed, int part);
bool parse_into(Sink *sink, int part, int flags, Grammar *replacement);
/* Calls `drain`, unless it is NULL, after each run of the push parser. */
bool push_into(Sink *sink, int part, int flags, Grammar *replacement, void (*drain)(Sink *));
xmlDoc *parse_tree(int part, int flags, Grammar *replacement);
xmlDoc *parse_dtd(int part);

/* invariants.c: the links of a tree, and the rules of tree/tree.h. */
void check_tree(const xmlNode *top);

/* The types in the exported signatures that are private to their files. */
typedef struct Push Push;
typedef struct Cursor Cursor;

/* tag_list.c. The text is borrowed, and NULL before the first tag. */
Sink *tag_list_new(void);
const char *tag_list_text(const Sink *sink);
