#include "core/document.h"

#include <limits.h>
#include <string.h>

Storage *document_storage(xmlDoc *doc) {
    if (!doc->_private) doc->_private = memory_zeroed(sizeof(Storage));
    return doc->_private;
}

XW_EXPORT void document_will_change(xmlDoc *doc) {
    Storage *storage = doc->_private;
    if (!storage || !storage->all_in_arena) return;
    storage->all_in_arena = false;
    memory_free(storage->outline.items);
    storage->outline = (Outline){0};
}

XW_EXPORT void document_free(xmlDoc *doc) {
    if (!doc) return;
    Storage *storage = doc->_private;
    if (storage && storage->all_in_arena) doc->children = doc->last = NULL;
    /* The handles go all at once, so none is told. */
    xmlDeregisterNodeFunc tell = xmlDeregisterNodeDefault(NULL);
    xmlFreeDoc(doc);
    xmlDeregisterNodeDefault(tell);
    if (!storage) return;
    arena_free(&storage->arena);
    arena_free(&storage->file_names);
    xmlHashFree(storage->file_numbers, NULL);
    xmlHashFree(storage->ids.repeated, NULL);
    memory_free(storage->files.items);
    memory_free(storage->outline.items);
    memory_free(storage);
}

XW_EXPORT void document_free_node(xmlNode *unattached) {
    xmlFreeNode(unattached);
}

Position node_position(const xmlNode *node) {
    const Storage *storage = node->doc->_private;
    const xmlChar *url = node->file ? storage->files.items[node->file - 1] : node->doc->URL;
    return (Position){(const char *) url, node->line, node->column};
}

/* 0 stands for the document itself, and has to do when the numbers have run out. */
static unsigned short file_number(xmlDoc *doc, const xmlChar *url) {
    if (!url || xmlStrEqual(url, doc->URL)) return 0;
    Storage *storage = document_storage(doc);
    if (!storage) return 0;
    if (!storage->file_numbers) storage->file_numbers = xmlHashCreate(0);
    uintptr_t known = (uintptr_t) xmlHashLookup(storage->file_numbers, url);
    if (known || storage->files.count == USHRT_MAX) return (unsigned short) known;
    const xmlChar *copy = arena_string(&storage->file_names, url, strlen((const char *) url));
    const xmlChar **slot = copy ? LIST_PUSH(storage->files) : NULL;
    if (!slot) return 0;
    *slot = copy;
    xmlHashAdd(storage->file_numbers, url, (void *) storage->files.count);
    return (unsigned short) storage->files.count;
}

void node_set_position(xmlNode *node, Position at) {
    node->line = at.line;
    node->column = at.column <= USHRT_MAX ? (unsigned short) at.column : 0;
    node->file = file_number(node->doc, (const xmlChar *) at.url);
}
