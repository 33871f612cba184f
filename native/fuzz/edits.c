/* One change to a tree, if src/tree/ would allow it. */
#include "fuzz/script.h"
#include "tree/tape.h"
#include EXPORTS

typedef struct {
    const char *prefix, *uri;
} Binding;

static const char *const NAMES[] = {"a", "b", "id", "type", "space", "base", "script", "meta", "é"};
/* Too long to share a block with its node. */
static const char LONG_TEXT[301] = {[0 ... 299] = 'x'};
static const char *const TEXTS[] = {
    "", " ", "x", "p:a", "preserve", "<&\"\r\n€😀 and more than a block", LONG_TEXT};
static const Binding BINDINGS[] = {
    {NULL, ""},
    {NULL, "u:p"},
    {NULL, "u:q"},
    {"p", "u:p"},
    {"p", "u:q"},
    {"q", "u:p"},
    {"xml", "http://www.w3.org/XML/1998/namespace"},
    {"xsi", "http://www.w3.org/2001/XMLSchema-instance"},
};

enum { HEAVIEST_COPY = 20000 };

static bool is_element(const xmlNode *node) {
    return node && node->type == XML_ELEMENT_NODE;
}

static bool is_html(const xmlNode *node) {
    return node->doc->type == XML_HTML_DOCUMENT_NODE;
}

xmlNode *choose_node(Script *script) {
    size_t which = choose(script, 2 * script->top_count), steps = choose(script, 64);
    xmlNode *top = script->tops[which < script->top_count ? which : 0], *node = top;
    for (; steps > 1 && top->type != XML_DTD_NODE && top->type != XML_ATTRIBUTE_NODE; steps -= 2)
        if (!(node = node_following(node, top))) node = top;
    if (steps == 1 && is_element(node) && node->properties) node = (xmlNode *) node->properties;
    if (!is_document(node)) node->_private = (void *) 1;
    return node;
}

static void own(Script *script, xmlNode *node) {
    if (node) script->tops[script->top_count++] = node;
}

static void disown(Script *script, const xmlNode *node) {
    for (size_t i = DOCUMENT_COUNT; i < script->top_count; i++)
        if (script->tops[i] == node) script->tops[i] = script->tops[--script->top_count];
}

static Binding choose_binding(Script *script, const xmlNode *node) {
    return BINDINGS[choose(script, is_html(node) ? 1 : COUNT(BINDINGS))];
}

/* As checkPrefixIsFree. */
static bool is_free(const xmlNode *element, Binding binding, const xmlNode *renamed) {
    const xmlChar *prefix = BAD_CAST binding.prefix;
    const xmlNs *current = namespace_find(element, prefix);
    if (xmlStrEqual(current ? current->href : BAD_CAST "", BAD_CAST binding.uri)) return true;
    for (const xmlAttr *other = prefix ? element->properties : NULL; other; other = other->next)
        if (other->ns && xmlStrEqual(other->ns->prefix, prefix)) return false;
    return element == renamed || !xmlStrEqual(element->ns ? element->ns->prefix : NULL, prefix);
}

static void create(Script *script, xmlNode *beside) {
    static const int types[] = {XML_ELEMENT_NODE,       XML_PI_NODE,
                                XML_TEXT_NODE,          XML_COMMENT_NODE,
                                XML_CDATA_SECTION_NODE, XML_DTD_NODE};
    int type = CHOOSE(script, types);
    bool has_name = type == XML_ELEMENT_NODE || type == XML_PI_NODE;
    const xmlChar *name = BAD_CAST CHOOSE(script, NAMES), *text = BAD_CAST CHOOSE(script, TEXTS);
    own(script, type == XML_DTD_NODE
                    ? (xmlNode *) doctype_new(beside->doc, name)
                    : tree_new_node(beside->doc, type, has_name ? name : NULL, text));
}

static void set_text(Script *script, xmlNode *node) {
    if (node->type <= XML_COMMENT_NODE && node->type != XML_ENTITY_REF_NODE)
        tree_set_text(node, BAD_CAST CHOOSE(script, TEXTS));
}

static void add_text(Script *script, xmlNode *node) {
    if (node->type <= XML_COMMENT_NODE && node->type != XML_ENTITY_REF_NODE)
        compat_add_text(node, BAD_CAST CHOOSE(script, TEXTS));
}

static void rename_node(Script *script, xmlNode *node) {
    const xmlChar *name = BAD_CAST CHOOSE(script, NAMES);
    Binding binding = choose_binding(script, node);
    if (node->type == XML_PI_NODE) tree_rename(node, name, NULL, NULL);
    else if (is_element(node) && is_free(node, binding, node))
        tree_rename(node, name, BAD_CAST binding.prefix, BAD_CAST binding.uri);
}

/* As NameCache.intern. */
static const xmlChar *intern(const xmlNode *node, const xmlChar *name) {
    return node->doc->dict ? tree_intern(node->doc, name) : NULL;
}

static void add_attribute(Script *script, xmlNode *element) {
    const xmlChar *name = BAD_CAST CHOOSE(script, NAMES), *value = BAD_CAST CHOOSE(script, TEXTS);
    Binding binding = choose_binding(script, element);
    if (!is_element(element) || (binding.prefix && !is_free(element, binding, NULL))) return;
    xmlAttr *last = NULL;
    for (xmlAttr *other = element->properties; other; last = other, other = other->next)
        if (xmlStrEqual(other->name, name)) return;
    const xmlChar *interned = binding.prefix || *binding.uri ? NULL : intern(element, name);
    if (interned) tree_add_plain_attribute(element, last, interned, value);
    else
        tree_add_attribute(element, last, name, BAD_CAST binding.prefix,
                           binding.prefix ? BAD_CAST binding.uri : NULL, value);
}

static void append_element(Script *script, xmlNode *parent) {
    const xmlChar *name = intern(parent, BAD_CAST CHOOSE(script, NAMES));
    const xmlChar *text = BAD_CAST CHOOSE(script, TEXTS);
    const xmlChar *prefix = BAD_CAST choose_binding(script, parent).prefix;
    if (!name || !is_element(parent) || xmlStrEqual(prefix, BAD_CAST "xml")) return;
    if (!prefix || namespace_find(parent, prefix))
        tree_append_element(parent, name, prefix, *text ? text : NULL);
}

static void declare(Script *script, xmlNode *element) {
    Binding binding = choose_binding(script, element);
    if (is_element(element) && !is_html(element) && is_free(element, binding, NULL))
        namespace_declare(element, BAD_CAST binding.prefix, BAD_CAST binding.uri);
}

static void release(Script *script, xmlNode *element) {
    if (is_element(element))
        namespace_release(element, BAD_CAST choose_binding(script, element).prefix);
}

/* As checkPlace. */
static bool may_hold(const xmlNode *parent, const xmlNode *node) {
    if (parent->doc != node->doc || is_document(node) || node->type == XML_ATTRIBUTE_NODE)
        return false;
    if (is_document(parent))
        return node->type == XML_COMMENT_NODE || node->type == XML_PI_NODE ||
               (is_element(node) && !xmlDocGetRootElement(parent->doc)) ||
               (node->type == XML_DTD_NODE && !parent->doc->intSubset);
    for (const xmlNode *outer = parent; outer; outer = outer->parent)
        if (outer == node) return false;
    return is_element(parent) && node->type != XML_DTD_NODE;
}

static void move(Script *script, xmlNode *node) {
    xmlNode *parent = choose_node(script), *before = NULL;
    if (choose(script, 2) && parent->parent && parent->type != XML_ATTRIBUTE_NODE)
        before = parent, parent = parent->parent;
    if (!may_hold(parent, node)) return;
    if (node->type == XML_DTD_NODE) before = parent->children;
    if (tree_move(node, parent, before)) disown(script, node);
}

static void detach(Script *script, xmlNode *node) {
    if (node->parent && tree_move(node, NULL, NULL)) own(script, node);
}

static void erase(Script *script, xmlNode *node) {
    if (is_document(node)) return;
    disown(script, node);
    tree_erase(node);
}

static void copy(Script *script, xmlNode *node) {
    xmlDoc *target = (xmlDoc *) script->tops[choose(script, DOCUMENT_COUNT)];
    if (node->type == XML_ATTRIBUTE_NODE) return;
    if (node->type != XML_DTD_NODE && xinclude_weight(node) > HEAVIEST_COPY) return;
    uint8_t *tape = tree_pack(node);
    xmlNode *made = tape ? tree_unpack(tape, is_document(node) ? NULL : target) : NULL;
    memory_free(tape);
    if (!made || !is_document(made)) return own(script, made);
    check_tree(made);
    document_free((xmlDoc *) made);
}

static void attach_subset(Script *script, xmlNode *node) {
    (void) script;
    xmlDoc *holder = node->doc->intSubset ? parse_dtd(1) : NULL;
    if (holder) tree_attach_subset(node->doc, holder);
    document_free(holder);
}

static void include(Script *script, xmlNode *node) {
    const xmlDoc *from = (xmlDoc *) script->tops[choose(script, DOCUMENT_COUNT)];
    xmlDoc *doc = node->doc;
    for (const xmlNode *at = NULL;
         from != doc && doc->intSubset && (at = xinclude_next_entity(from, at));) {
        const xmlEntity *entity = (const xmlEntity *) at;
        xinclude_add_entity(doc, entity, entity->SystemID);
        if (entity->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
            xinclude_add_notation(doc, entity);
    }
    if (is_element(node)) memory_free(xinclude_entity_names(node));
    if (is_document(node) && xinclude_weight(node) <= HEAVIEST_COPY)
        document_free(xinclude_without_dtd(doc));
    if (is_element(node) && node->parent) xinclude_mark(node, choose(script, 2));
}

void edit(Script *script, xmlNode *node) {
    static void (*const edits[])(Script *, xmlNode *) = {
        create, set_text, rename_node, add_attribute, declare, release,  move,           move,
        detach, erase,    copy,        attach_subset, include, add_text, append_element,
    };
    if (script->top_count == MOST_TOPS) return;
    for (size_t i = 0; i < DOCUMENT_COUNT; i++) document_will_change((xmlDoc *) script->tops[i]);
    CHOOSE(script, edits)(script, node);
}
