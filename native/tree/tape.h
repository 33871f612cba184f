/*
 * Copying. A node is packed onto a tape that holds no pointers, and unpacked from it, so one
 * routine copies within a document, between documents and between heaps. libxml2's copies recurse,
 * search the ancestors for each name's namespace, and lose parts of a DTD.
 */
#pragma once

#include "tree/tree.h"

/* Ends a list of nodes, attributes or declarations. No kind of node has this number. */
enum { TAPE_END = 0 };

/* How a name refers to its namespace. The declarations on the tape count from TAPE_FIRST_NS. */
enum { TAPE_NO_NS, TAPE_XML_NS, TAPE_FIRST_NS };

/* An owned tape, whose first word is its size in bytes. `node` is not an attribute. */
uint8_t *tree_pack(const xmlNode *node);

/* Makes an unattached node in `doc`. A packed document needs no `doc`, and gives a new one. */
xmlNode *tree_unpack(const uint8_t *tape, xmlDoc *doc);
