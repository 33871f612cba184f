#include "dtd/grammar.h"

#include <libxml/valid.h>
#include <string.h>

#include "core/document.h"

Rule *grammar_rule(Grammar *grammar, const xmlChar *prefix, const xmlChar *name) {
    Rule *rule = xmlHashQLookup(grammar->rules, prefix, name);
    if (rule) return rule;
    int size = xmlStrlen(prefix) + xmlStrlen(name) + 2;
    rule = arena_zeroed(&grammar->arena, sizeof *rule + (prefix ? (size_t) size : 0));
    if (!rule) return NULL;
    rule->name = xmlBuildQName(name, prefix, (xmlChar *) (rule + 1), size);
    return xmlHashAdd(grammar->rules, rule->name, rule) > 0 ? rule : NULL;
}

const xmlAttribute *grammar_attribute(const Grammar *grammar, const xmlChar *element,
                                      const xmlChar *prefix, const xmlChar *name) {
    const xmlAttribute *found = xmlGetDtdQAttrDesc(grammar->doc->intSubset, element, name, prefix);
    return found ? found : xmlGetDtdQAttrDesc(grammar->doc->extSubset, element, name, prefix);
}

/* Unlike xmlGetDocEntity, this looks in the external subset of a standalone document too. */
const xmlEntity *grammar_entity(const Grammar *grammar, const xmlChar *name) {
    const xmlDtd *internal = grammar->doc->intSubset, *external = grammar->doc->extSubset;
    const xmlEntity *found = internal ? xmlHashLookup(internal->entities, name) : NULL;
    return found || !external ? found : xmlHashLookup(external->entities, name);
}

static bool add_element(Grammar *grammar, const xmlElement *declaration) {
    Rule *rule = grammar_rule(grammar, declaration->prefix, declaration->name);
    if (rule && !rule->declaration && declaration->etype != XML_ELEMENT_TYPE_UNDEFINED)
        rule->declaration = declaration;
    return rule;
}

static bool append(Grammar *grammar, Chain *chain, const xmlAttribute *declaration) {
    Link *link = arena_allocate(&grammar->arena, sizeof *link);
    if (!link) return false;
    *link = (Link){declaration, NULL};
    if (chain->last) chain->last->next = link;
    else chain->first = link;
    chain->last = link;
    chain->count++;
    return true;
}

static bool add_attribute(Grammar *grammar, const xmlAttribute *declaration) {
    const xmlChar *prefix = declaration->prefix;
    bool is_namespaced = prefix ? !xmlStrEqual(prefix, BAD_CAST "xml")
                                : xmlStrEqual(declaration->name, BAD_CAST "xmlns");
    bool is_namespace_default = is_namespaced && declaration->defaultValue;
    if (!is_namespace_default && !is_expected(declaration)) return true;
    grammar->has_namespace_defaults |= is_namespace_default;
    Rule *rule = grammar_rule(grammar, NULL, declaration->elem);
    return rule &&
           (!is_namespace_default || append(grammar, &rule->namespace_defaults, declaration)) &&
           (!is_expected(declaration) || append(grammar, &rule->expected, declaration));
}

static bool add_subset(Grammar *grammar, const xmlDtd *subset) {
    for (const xmlNode *node = subset ? subset->children : NULL; node; node = node->next) {
        if (node->type == XML_ELEMENT_DECL && !add_element(grammar, (const xmlElement *) node))
            return false;
        if (node->type == XML_ATTRIBUTE_DECL &&
            !add_attribute(grammar, (const xmlAttribute *) node))
            return false;
    }
    return true;
}

XW_EXPORT Grammar *grammar_new(xmlDoc *doc, bool owns_doc) {
    Grammar *grammar = memory_allocate(sizeof *grammar);
    if (!grammar) {
        if (owns_doc) document_free(doc);
        return NULL;
    }
    *grammar = (Grammar){.doc = doc, .owns_doc = owns_doc, .rules = xmlHashCreate(0)};
    if (grammar->rules && add_subset(grammar, doc->intSubset) &&
        add_subset(grammar, doc->extSubset))
        return grammar;
    grammar_free(grammar);
    return NULL;
}

XW_EXPORT void grammar_free(Grammar *grammar) {
    if (!grammar) return;
    if (grammar->owns_doc) document_free(grammar->doc);
    xmlHashFree(grammar->rules, NULL);
    pointer_map_free(&grammar->steps);
    arena_free(&grammar->arena);
    memory_free(grammar);
}
