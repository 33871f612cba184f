#include "parse/context.h"

#include <stdio.h>
#include <string.h>

#include "core/path.h"
#include "host.h"

static void declare(Source *source, Namespaces *room, const xmlChar *prefix, const xmlChar *uri) {
    TagNamespace *declared = LIST_PUSH(*room);
    if (declared) *declared = (TagNamespace){prefix, uri ? uri : BAD_CAST ""};
    else source_stop(source);
}

Tag context_first_tag(Source *source, const Tag *tag, Namespaces *room) {
    for (int i = 0; i < tag->namespace_count; i++)
        declare(source, room, tag->namespaces[i].prefix, tag->namespaces[i].uri);
    const xmlNode *outer = source->node ? source->node->parent : NULL;
    for (; outer && outer->type == XML_ELEMENT_NODE; outer = outer->parent)
        for (const xmlNs *ns = outer->nsDef; ns; ns = ns->next)
            declare(source, room, ns->prefix, ns->href);
    declare(source, room, BAD_CAST "xml", XML_XML_NAMESPACE);
    Tag first = *tag;
    first.namespaces = room->items;
    first.namespace_count = (int) room->count;
    return first;
}

char *context_path(const xmlNode *top, char *path) {
    if (!top || !path || !*path) return path;
    char *start = node_path(top);
    char *whole = start ? (char *) xmlStrcat(BAD_CAST start, BAD_CAST strchr(path + 1, '/')) : NULL;
    memory_free(path);
    return whole;
}

void context_unread_entity(Sink *sink, const xmlChar *name) {
    const xmlNode *reference = sink->source->node;
    if (!reference || !host_wants_diagnostic(XML_ERR_ERROR, XML_FROM_VALID, XML_DTD_UNKNOWN_ENTITY))
        return;
    char message[256];
    snprintf(message, sizeof message, "The content of entity '%.200s' was not read", name);
    char *path = node_path(reference->parent);
    report_message(XML_ERR_ERROR, XML_FROM_VALID, XML_DTD_UNKNOWN_ENTITY,
                   source_position(sink->source), path, message);
    memory_free(path);
}

void context_no_root(const Source *source) {
    report(XML_ERR_ERROR, XML_FROM_VALID, XML_DTD_NO_ROOT, source_position(source),
           "The document has no root element");
}
