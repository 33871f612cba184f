#include "tree/namespaces.h"

#include <string.h>

static const xmlChar XSI[] = "http://www.w3.org/2001/XMLSchema-instance";

xmlNs *namespace_new(const xmlChar *prefix, const xmlChar *uri, bool is_implied) {
    xmlNs *ns = xmlNewNs(NULL, uri, prefix);
    if (ns && is_implied) ns->_private = ns;
    return ns;
}

static xmlNs *unless_empty(xmlNs *ns) {
    return ns && ns->href && *ns->href ? ns : NULL;
}

/* An undeclared prefix, which the parser has reported, is part of the name. */
static bool is_unqualified(const xmlNode *element) {
    return !element->ns && !xmlStrchr(element->name, ':');
}

static xmlNs *xml_namespace(const xmlNode *node) {
    return xmlSearchNs(node->doc, (xmlNode *) node, BAD_CAST "xml");
}

/* Any name with the prefix gives the answer, so the search seldom climbs far, even in a deep tree.
 */
XW_EXPORT xmlNs *namespace_find(const xmlNode *node, const xmlChar *prefix) {
    for (; node && has_tag(node); node = node->parent) {
        if (node->ns && xmlStrEqual(node->ns->prefix, prefix)) return node->ns;
        if (!prefix && is_unqualified(node)) return NULL;
        for (xmlNs *ns = node->nsDef; ns; ns = ns->next)
            if (xmlStrEqual(ns->prefix, prefix)) return unless_empty(ns);
        for (const xmlAttr *other = prefix ? node->properties : NULL; other; other = other->next)
            if (other->ns && xmlStrEqual(other->ns->prefix, prefix)) return other->ns;
    }
    return NULL;
}

/* Answers any number of searches from one node in linear time. */
typedef struct {
    const xmlNode *node;
    unsigned searches;
    xmlHashTable *all;
} Scope;

enum { SEARCHES_BEFORE_TABLE = 8 };

static const xmlChar *key_of(const xmlChar *prefix) {
    return prefix ? prefix : BAD_CAST "";
}

static xmlHashTable *tabulate(const xmlNode *node) {
    xmlHashTable *all = xmlHashCreate(0);
    for (; all && node && has_tag(node); node = node->parent)
        for (xmlNs *ns = node->nsDef; ns; ns = ns->next)
            if (xmlHashAdd(all, key_of(ns->prefix), ns) < 0) {
                xmlHashFree(all, NULL);
                return NULL;
            }
    return all;
}

static xmlNs *scope_find(Scope *scope, const xmlChar *prefix) {
    if (++scope->searches == SEARCHES_BEFORE_TABLE) scope->all = tabulate(scope->node);
    return scope->all ? unless_empty(xmlHashLookup(scope->all, key_of(prefix)))
                      : namespace_find(scope->node, prefix);
}

static bool note_use(Needs *needs, const xmlDoc *doc, xmlNs *ns) {
    if (!ns || ns == doc->oldNs || pointer_map_get(&needs->seen, ns, NULL, NULL)) return true;
    xmlNs **slot = LIST_PUSH(needs->outer);
    return slot && pointer_map_add(&needs->seen, ns, NULL, NULL, *slot = ns);
}

/* The value of xsi:type is a qualified name, which would lose its meaning without its prefix. */
static bool note_type(Needs *needs, Scope *origin, const xmlAttr *attribute) {
    if (!attribute->ns || !attribute->children || !xmlStrEqual(attribute->name, BAD_CAST "type") ||
        !xmlStrEqual(attribute->ns->href, XSI))
        return true;
    const xmlChar *value = attribute->children->content, *colon = xmlStrchr(value, ':');
    xmlChar *prefix = colon ? xmlStrndup(value, (int) (colon - value)) : NULL;
    if (colon && !prefix) return false;
    xmlNs *ns = scope_find(origin, prefix);
    memory_free(prefix);
    return note_use(needs, attribute->doc, ns);
}

static const xmlNode *after_subtree(const xmlNode *node, const xmlNode *top) {
    while (node != top && !node->next) node = node->parent;
    return node == top ? NULL : node->next;
}

bool needs_survey(Needs *needs, const xmlNode *top) {
    Scope origin = {.node = top};
    /* Up to `shield_end`, a default namespace that is declared inside hides the outer one. */
    const xmlNode *shield_end = NULL;
    bool is_shielded = false, ok = true;
    for (const xmlNode *node = top; ok && node; node = node_following(node, top)) {
        if (node == shield_end) is_shielded = false;
        if (!has_tag(node)) continue;
        for (xmlNs *ns = node->nsDef; ok && ns; ns = ns->next) {
            if (node == top && is_implied(ns)) continue;
            ok = pointer_map_add(&needs->seen, ns, NULL, NULL, ns);
            if (ns->prefix || is_shielded) continue;
            is_shielded = true;
            shield_end = after_subtree(node, top);
        }
        if (!is_shielded && !needs->needs_no_default)
            needs->needs_no_default = is_unqualified(node);
        ok = ok && note_use(needs, top->doc, node->ns);
        for (const xmlAttr *attribute = node->properties; ok && attribute;
             attribute = attribute->next)
            ok = note_use(needs, top->doc, attribute->ns) && note_type(needs, &origin, attribute);
    }
    xmlHashFree(origin.all, NULL);
    return ok;
}

void needs_free(Needs *needs) {
    memory_free(needs->outer.items);
    pointer_map_free(&needs->seen);
}

static void repoint(const Needs *needs, xmlNs **ns) {
    xmlNs *replacement = pointer_map_get(&needs->seen, *ns, NULL, NULL);
    if (replacement) *ns = replacement;
}

/* The half of `rebind` that cannot fail. `added` takes the place of the implied declarations. */
static void commit(xmlNode *top, const Needs *needs, xmlNs *added) {
    for (xmlNode *node = top; needs->outer.count && node; node = node_following(node, top)) {
        if (!has_tag(node)) continue;
        repoint(needs, &node->ns);
        for (xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
            repoint(needs, &attribute->ns);
    }
    xmlNs **link = &top->nsDef;
    for (xmlNs *ns; (ns = *link);) {
        if (is_implied(ns)) {
            *link = ns->next;
            xmlFreeNs(ns);
        } else {
            link = &ns->next;
        }
    }
    *link = added;
}

/* The one repair: afterwards, the names under `top` mean in `target` what they meant before. */
static bool rebind(xmlNode *top, Scope *target) {
    Needs needs = {0};
    xmlNs *added = NULL, **end = &added;
    bool ok = needs_survey(&needs, top);
    for (size_t i = 0; ok && i < needs.outer.count; i++) {
        xmlNs *old = needs.outer.items[i], *ns = scope_find(target, old->prefix);
        if (!ns || !xmlStrEqual(ns->href, old->href)) {
            ns = *end = namespace_new(old->prefix, old->href, true);
            if (ns) end = &ns->next;
        }
        ok = pointer_map_slot(&needs.seen, old, NULL, NULL)->value = ns;
    }
    if (ok && needs.needs_no_default && scope_find(target, NULL))
        ok = *end = namespace_new(NULL, BAD_CAST "", true);
    if (ok) commit(top, &needs, added);
    else xmlFreeNsList(added);
    needs_free(&needs);
    return ok;
}

/* For a declaration that is in use but belongs on no element. The document frees it. */
static bool adopt(const xmlNode *node, xmlNs *ns) {
    xmlNs *first = xml_namespace(node);
    if (!first) return false;
    ns->next = first->next;
    first->next = ns;
    return true;
}

static bool prepare_attribute(xmlNode *attribute) {
    if (!attribute->ns || attribute->ns == attribute->doc->oldNs) return true;
    xmlNs *copy = namespace_new(attribute->ns->prefix, attribute->ns->href, true);
    if (copy && adopt(attribute, copy)) return attribute->ns = copy;
    xmlFreeNs(copy);
    return false;
}

static bool has_implied(const xmlNode *element) {
    const xmlNs *ns = element->nsDef;
    while (ns && !is_implied(ns)) ns = ns->next;
    return ns;
}

bool namespaces_prepare_move(xmlNode *node, const xmlNode *parent) {
    if (node->type == XML_ATTRIBUTE_NODE) return prepare_attribute(node);
    if (!has_tag(node)) return true;
    /* Spares a tree that is built from its leaves up a walk at each level. */
    bool is_self_contained = !node->parent || is_document(node->parent);
    if (is_self_contained && node->children && !has_implied(node) && !namespace_find(parent, NULL))
        return true;
    Scope target = {.node = parent};
    bool ok = rebind(node, &target);
    xmlHashFree(target.all, NULL);
    return ok;
}

static xmlNs **own_declaration(xmlNode *element, const xmlChar *prefix) {
    xmlNs **link = &element->nsDef;
    while (*link && !xmlStrEqual((*link)->prefix, prefix)) link = &(*link)->next;
    return link;
}

/* Rebinds the children as if `element` had the declaration `fresh` already. */
static bool prepare_children(xmlNode *element, xmlNs *fresh) {
    xmlNode future = {
        .type = XML_ELEMENT_NODE, .name = BAD_CAST ":", .parent = element, .nsDef = fresh};
    Scope target = {.node = &future};
    bool ok = true;
    for (xmlNode *child = element->children; ok && child; child = child->next)
        ok = !has_tag(child) || rebind(child, &target);
    xmlHashFree(target.all, NULL);
    return ok;
}

bool namespace_bind(xmlNode *element, const xmlChar *prefix, const xmlChar *uri, bool is_stated,
                    xmlNs **bound) {
    bool is_xml = xmlStrEqual(prefix, BAD_CAST "xml");
    xmlNs *current = is_xml ? xml_namespace(element) : namespace_find(element, prefix);
    if (is_xml && !current) return false;
    xmlNs **link = own_declaration(element, prefix), *old = *link;
    if (xmlStrEqual(current ? current->href : BAD_CAST "", uri) && (is_xml || old || !is_stated)) {
        if (old && is_stated) old->_private = NULL;
        *bound = current;
        return true;
    }
    bool hides = element->children && (current || !prefix);
    xmlNs *fresh = hides && !xml_namespace(element) ? NULL : namespace_new(prefix, uri, !is_stated);
    if (!fresh) return false;
    if (hides && !prepare_children(element, fresh)) {
        adopt(element, fresh); /* some children may point at it already */
        return false;
    }
    *bound = unless_empty(fresh);
    if (current && element->ns == current) element->ns = *bound;
    for (xmlAttr *attribute = element->properties; attribute; attribute = attribute->next)
        if (current && attribute->ns == current) attribute->ns = *bound;
    *link = fresh->next = old ? old->next : NULL;
    if (*uri || is_stated || namespace_find(element->parent, NULL)) *link = fresh;
    else xmlFreeNs(fresh);
    xmlFreeNs(old);
    return true;
}

XW_EXPORT bool namespace_declare(xmlNode *element, const xmlChar *prefix, const xmlChar *uri) {
    xmlNs *bound;
    return namespace_bind(element, prefix, uri, true, &bound);
}

/* Removes the element's declaration of `prefix`, unless a name still needs it. */
XW_EXPORT void namespace_release(xmlNode *element, const xmlChar *prefix) {
    xmlNs *ns = *own_declaration(element, prefix);
    if (!ns) return;
    ns->_private = ns;
    namespaces_prepare_move(element, element->parent);
}
