/* Where HTML is written differently from XML. */
#pragma once

#include "output/output.h"

/* In an xmlDoc's `properties`: the root only holds a fragment, and its tags are not written. */
enum { DOCUMENT_IS_FRAGMENT = 1 << 16 };

/* Whether whitespace around the element never shows. */
bool html_is_block(const xmlNode *element);
bool html_keeps_space(const xmlNode *element);

/* The element that should begin with a new <meta charset>, or NULL if the document has one. */
const xmlNode *html_place_for_charset(const xmlDoc *doc);

/* A <meta> that names an encoding is made to name `charset`. */
void html_output_attributes(Output *out, const xmlNode *element, const xmlChar *charset);

/* Writes the rest of an element that is void or holds only text. False for any other. */
bool html_output_special(Output *out, const xmlNode *element);

void html_output_leaf(Output *out, const xmlNode *node);
