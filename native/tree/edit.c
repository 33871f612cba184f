/* Creates, changes, moves and erases nodes. libxml2's own calls merge text and read `&` as markup.
 */
#include <libxml/parserInternals.h>
#include <string.h>

#include "core/arena.h"
#include "tree/ids.h"
#include "tree/namespaces.h"

XW_EXPORT xmlDoc *tree_new_document(void) {
    xmlDoc *doc = xmlNewDoc(NULL);
    if (doc && (doc->dict = xmlDictCreate())) return doc;
    xmlFreeDoc(doc);
    return NULL;
}

/* A document that libxml2's own builder made may have no dictionary. */
static const xmlChar *keep_name(xmlDoc *doc, const xmlChar *name) {
    return doc->dict ? xmlDictLookup(doc->dict, name, -1) : xmlStrdup(name);
}

static void release_string(xmlDoc *doc, const xmlChar *string) {
    if (xmlDictOwns(doc->dict, string) <= 0) memory_free((xmlChar *) string);
}

/*
 * A text node and its content take one block, and so does an attribute with those two. A part that
 * starts one word off is, to xmlFree, like one of an arena, and goes when the block does.
 */
static inline void *part_after(void *start, size_t size) {
    char *end = (char *) start + size;
    return end + (ARENA_STEP + ARENA_TAG - (uintptr_t) end % ARENA_STEP) % ARENA_STEP;
}

/* Longer text has its own block, so that replacing it frees it. */
enum { LONGEST_SHARING = 256 };

static inline size_t text_room(size_t length) {
    return sizeof(xmlNode) + ARENA_STEP + length;
}

static inline xmlNode *place_text(void *room, xmlDoc *doc, const xmlChar *text, size_t length) {
    xmlNode *node = room;
    *node = (xmlNode){.type = XML_TEXT_NODE, .name = xmlStringText, .doc = doc};
    node->content = memcpy(part_after(node, sizeof *node), text, length + 1);
    return node;
}

static xmlNode *new_text(xmlDoc *doc, const xmlChar *text) {
    size_t length = strlen((const char *) text);
    if (length <= LONGEST_SHARING) {
        void *room = memory_allocate(text_room(length));
        return room ? place_text(room, doc, text, length) : NULL;
    }
    xmlChar *content = xmlStrdup(text);
    xmlNode *node = content ? memory_allocate(sizeof *node) : NULL;
    if (node)
        *node =
            (xmlNode){.type = XML_TEXT_NODE, .name = xmlStringText, .doc = doc, .content = content};
    else memory_free(content);
    return node;
}

void tree_link(xmlNode *node, xmlNode *parent, xmlNode *before) {
    xmlNode **from_next = before ? &before->prev : &parent->last;
    node->parent = parent;
    node->next = before;
    node->prev = *from_next;
    *(node->prev ? &node->prev->next : &parent->children) = node;
    *from_next = node;
    if (node->type == XML_DTD_NODE) node->doc->intSubset = (xmlDtd *) node;
}

XW_EXPORT bool tree_set_text(xmlNode *node, const xmlChar *text) {
    if (node->type != XML_ELEMENT_NODE && node->type != XML_ATTRIBUTE_NODE) {
        /* An instruction with no data is saved without the space. */
        bool is_absent = node->type == XML_PI_NODE && !*text;
        xmlChar *copy = is_absent ? NULL : xmlStrdup(text);
        if (!copy && !is_absent) return false;
        if (node->content != (xmlChar *) &node->properties)
            release_string(node->doc, node->content);
        node->content = copy;
        node->properties = NULL;
        node->nsDef = NULL;
        ids_note(node);
        return true;
    }
    xmlNode *child = NULL;
    if (*text || node->type == XML_ATTRIBUTE_NODE) {
        child = new_text(node->doc, text);
        if (!child) return false;
        child->parent = node;
    }
    xmlFreeNodeList(node->children);
    node->children = node->last = child;
    if (node->type == XML_ATTRIBUTE_NODE) ids_note(node);
    return true;
}

XW_EXPORT xmlNode *tree_new_node(xmlDoc *doc, int type, const xmlChar *name, const xmlChar *text) {
    if (type == XML_TEXT_NODE && text) return new_text(doc, text);
    xmlNode *node = memory_zeroed(type == XML_ATTRIBUTE_NODE ? sizeof(xmlAttr) : sizeof(xmlNode));
    if (!node) return NULL;
    node->type = (xmlElementType) type;
    node->doc = doc;
    if (type == XML_TEXT_NODE) node->name = xmlStringText;
    else if (type == XML_COMMENT_NODE) node->name = xmlStringComment;
    else if (name) node->name = keep_name(doc, name);
    if ((node->name || !name) && (!text || tree_set_text(node, text))) return node;
    xmlFreeNode(node);
    return NULL;
}

/* Without a `uri`, the node keeps its prefix and namespace. An empty one stands for none. */
XW_EXPORT bool tree_rename(xmlNode *node, const xmlChar *local_name, const xmlChar *prefix,
                           const xmlChar *uri) {
    const xmlChar *name = keep_name(node->doc, local_name);
    bool succeeded = name && (!uri || namespace_bind(node, prefix, uri, false, &node->ns));
    release_string(node->doc, succeeded ? node->name : name);
    if (!succeeded) return false;
    node->name = name;
    ids_note(node);
    return true;
}

static xmlAttr *link_attribute(xmlAttr *attribute, xmlNode *element, xmlAttr *last) {
    attribute->parent = element;
    attribute->prev = last;
    *(last ? &last->next : &element->properties) = attribute;
    ids_note((xmlNode *) attribute);
    return attribute;
}

XW_EXPORT xmlAttr *tree_add_attribute(xmlNode *element, xmlAttr *last, const xmlChar *local_name,
                                      const xmlChar *prefix, const xmlChar *uri,
                                      const xmlChar *value) {
    xmlAttr *attribute =
        (xmlAttr *) tree_new_node(element->doc, XML_ATTRIBUTE_NODE, local_name, value);
    if (!attribute || (prefix && !namespace_bind(element, prefix, uri, false, &attribute->ns))) {
        xmlFreeProp(attribute);
        return NULL;
    }
    return link_attribute(attribute, element, last);
}

/* The name as the document's dictionary has it, for the two calls below. */
XW_EXPORT const xmlChar *tree_intern(xmlDoc *doc, const xmlChar *name) {
    return xmlDictLookup(doc->dict, name, -1);
}

XW_EXPORT xmlAttr *tree_add_plain_attribute(xmlNode *element, xmlAttr *last,
                                            const xmlChar *interned, const xmlChar *value) {
    size_t length = strlen((const char *) value);
    if (length > LONGEST_SHARING)
        return tree_add_attribute(element, last, interned, NULL, NULL, value);
    xmlAttr *attribute = memory_allocate(sizeof *attribute + ARENA_STEP + text_room(length));
    if (!attribute) return NULL;
    xmlDoc *doc = element->doc;
    xmlNode *text = place_text(part_after(attribute, sizeof *attribute), doc, value, length);
    *attribute = (xmlAttr){
        .type = XML_ATTRIBUTE_NODE, .name = interned, .children = text, .last = text, .doc = doc};
    text->parent = (xmlNode *) attribute;
    return link_attribute(attribute, element, last);
}

/* Its namespace is the one that `prefix` has at `parent`. That and `text` may be NULL. */
XW_EXPORT xmlNode *tree_append_element(xmlNode *parent, const xmlChar *interned,
                                       const xmlChar *prefix, const xmlChar *text) {
    xmlNode *element = memory_allocate(sizeof *element);
    xmlNode *child = element && text ? new_text(parent->doc, text) : NULL;
    if (!element || (text && !child)) {
        memory_free(element);
        return NULL;
    }
    *element = (xmlNode){.type = XML_ELEMENT_NODE,
                         .name = interned,
                         .children = child,
                         .last = child,
                         .doc = parent->doc};
    if (child) child->parent = element;
    element->ns = namespace_find(parent, prefix);
    tree_link(element, parent, NULL);
    return element;
}

XW_EXPORT void tree_drop_external_subset(xmlDoc *doc) {
    if (doc->extSubset != doc->intSubset) xmlFreeDtd(doc->extSubset);
    doc->extSubset = NULL;
    ids_forget(doc);
}

/* The external subset leaves with the DOCTYPE that named it. */
static void take_out(xmlNode *node) {
    if (node == (xmlNode *) node->doc->intSubset) tree_drop_external_subset(node->doc);
    xmlUnlinkNode(node);
}

XW_EXPORT bool tree_move(xmlNode *node, xmlNode *parent, xmlNode *before) {
    if (node == before) return true;
    if (node->parent != parent && !namespaces_prepare_move(node, parent)) return false;
    if (parent) xmlUnlinkNode(node);
    else take_out(node);
    if (!parent) return true;
    tree_link(node, parent, before);
    ids_note(node);
    return true;
}

XW_EXPORT void tree_erase(xmlNode *node) {
    take_out(node);
    xmlFreeNode(node);
}
