/* libxml2 reads UTF-8 only: src/encoding/ has decoded everything before it gets here. */
#pragma once

#include <libxml/parser.h>

#include "export.h"

/*
 * Turns CRLF and CR into LF in place and returns the new size. libxml2 would too, but counts no
 * line at a lone CR. `after_cr` carries the state from one chunk to the next.
 */
size_t normalize_line_ends(xmlChar *data, size_t size, bool *after_cr);

/* Takes `data`, which has room for a NUL after it, also on failure. `url` may be NULL. */
xmlParserInput *input_new(const char *url, xmlChar *data, size_t size);

/* As input_new, but the line ends stay as they are. */
xmlParserInput *input_as_is(const char *url, xmlChar *data, size_t size);
