/* Says whether a piece of markup has arrived whole, so that libxml2 can parse it in one go. */
#pragma once

#include <libxml/xmlstring.h>
#include <string.h>

#include "export.h"

/* How far the search for the end has come, so that no byte is searched twice. Zeroed at first. */
typedef struct {
    size_t offset;
    const char *closer; /* of the literal, comment, instruction or section that is open */
    bool in_subset;
} Extent;

/*
 * `start` is at a "<" or an "&", and a NUL follows `end`. What is malformed counts as whole as soon
 * as the parser can tell. After a true answer, `extent` is ready for the next markup.
 */
bool extent_is_whole(Extent *extent, const xmlChar *start, const xmlChar *end);

/* The end of the text that can be parsed now: it splits neither a character nor a "]]>". */
const xmlChar *extent_of_text(const xmlChar *start, const xmlChar *end);

static inline bool starts_with(const xmlChar *text, const char *start) {
    return strncmp((const char *) text, start, strlen(start)) == 0;
}
