/* What the validators need to know of a tree when one of its elements is replayed alone. */
#pragma once

#include "core/memory.h"
#include "parse/sink.h"

typedef LIST(TagNamespace) Namespaces;

/*
 * A copy of the first tag that also declares what it inherits, and the prefix xml, since values may
 * use any of them. The innermost declaration of a prefix comes first. They are kept in `room`.
 */
Tag context_first_tag(Source *source, const Tag *tag, Namespaces *room);

/* Takes a path that starts at `top`, and gives the owned one from the root. `top` may be NULL. */
char *context_path(const xmlNode *top, char *path);

/* Reports an entity without content in a tree. A parser has done so itself. */
void context_unread_entity(Sink *sink, const xmlChar *name);

/* Reports a tree that has no root. */
void context_no_root(const Source *source);
