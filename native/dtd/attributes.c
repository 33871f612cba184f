/* The rules for attributes (XML 1.0, section 3.3, and Namespaces in XML 1.0, section 7). */
#include <libxml/chvalid.h>
#include <libxml/valid.h>
#include <string.h>

#include "core/bytes.h"
#include "dtd/mistakes.h"

static const xmlChar XMLNS[] = "xmlns";

/* A longer list is not searched, but put in a table. */
enum { SHORT_LIST = 32 };

/* A copy that ends in NUL. A tokenised value has its spaces collapsed, as the parser may not have.
 */
static xmlChar *normalized(Validator *validator, bool is_tokenised, const xmlChar *value,
                           size_t length) {
    if (!memory_reserve(&validator->value.items, &validator->value.capacity, length, 1))
        return NULL;
    xmlChar *copy = validator->value.items;
    size_t used = 0;
    for (size_t i = 0; i < length; i++)
        if (!is_tokenised || value[i] != ' ' || (used > 0 && copy[used - 1] != ' '))
            copy[used++] = value[i];
    if (is_tokenised && used > 0 && copy[used - 1] == ' ') used--;
    copy[used] = 0;
    return copy;
}

static void check_entity(Validator *validator, const xmlAttribute *declaration,
                         const xmlChar *name) {
    const xmlDtd *internal = validator->sink.source->doc->intSubset;
    const xmlEntity *entity = internal ? xmlHashLookup(internal->entities, name) : NULL;
    if (!entity) entity = grammar_entity(validator->grammar, name);
    if (!entity || entity->etype != XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
        REPORT(validator, MISTAKE_ENTITY, entity ? XML_DTD_ENTITY_TYPE : XML_DTD_UNKNOWN_ENTITY,
               .text = name, .attribute = declaration);
}

static bool is_ncname(const xmlChar *token) {
    const xmlChar *end = token;
    while (is_ascii_name_byte(*end)) end++;
    if (!*end) return *token >= 'A';
    return xmlValidateNameValue(token) && !xmlStrchr(token, ':');
}

/* Returns whether the token's syntax is right. */
static bool check_token(Validator *validator, const xmlAttribute *declaration,
                        const xmlChar *token) {
    xmlAttributeType type = declaration->atype;
    if (type == XML_ATTRIBUTE_NMTOKEN || type == XML_ATTRIBUTE_NMTOKENS)
        return !xmlIsBlank_ch(*token) && xmlValidateNmtokenValue(token);
    if (!is_ncname(token)) return false;
    if (type == XML_ATTRIBUTE_ID) validator_add_id(validator, declaration, token);
    else if (type == XML_ATTRIBUTE_IDREF || type == XML_ATTRIBUTE_IDREFS)
        validator_add_reference(validator, declaration, token);
    else check_entity(validator, declaration, token);
    return true;
}

static bool check_tokens(Validator *validator, const xmlAttribute *declaration, xmlChar *value) {
    xmlAttributeType type = declaration->atype;
    bool is_list = type == XML_ATTRIBUTE_IDREFS || type == XML_ATTRIBUTE_ENTITIES ||
                   type == XML_ATTRIBUTE_NMTOKENS;
    for (xmlChar *token = value, *space;; token = space + 1) {
        space = (xmlChar *) strchr((char *) token, ' ');
        if (space) *space = 0;
        bool is_right = (is_list || !space) && check_token(validator, declaration, token);
        if (space) *space = ' ';
        if (!is_right || !space) return is_right;
    }
}

static bool is_listed(Validator *validator, const xmlAttribute *declaration, const xmlChar *value) {
    const xmlEnumeration *choice = declaration->tree;
    for (int i = 0; choice && i < SHORT_LIST; i++, choice = choice->next)
        if (xmlStrEqual(choice->name, value)) return true;
    PointerMap *table = &validator->choices;
    if (!choice) return false;
    if (!validator->strings) validator->strings = xmlDictCreate();
    for (bool is_new = !pointer_map_get(table, declaration, NULL, table); is_new && choice;
         choice = choice->next) {
        const xmlChar *name = xmlDictLookup(validator->strings, choice->name, -1);
        if (!name) return false;
        if (!pointer_map_get(table, declaration, name, NULL))
            pointer_map_add(table, declaration, name, NULL, table);
        if (!choice->next) pointer_map_add(table, declaration, NULL, table, table);
    }
    return pointer_map_get(table, declaration, xmlDictExists(validator->strings, value, -1), NULL);
}

/* Passes most right values without copying them. `check_value` judges the rest. */
ALWAYS_INLINE bool is_plainly_right(const xmlAttribute *declaration, const xmlChar *value,
                                    size_t length) {
    xmlAttributeType type = declaration->atype;
    if (declaration->def == XML_ATTRIBUTE_FIXED) return false;
    if (type == XML_ATTRIBUTE_CDATA) return true;
    size_t at = 0;
    if (type == XML_ATTRIBUTE_ENUMERATION) {
        const xmlEnumeration *choice = declaration->tree;
        for (int i = 0; choice && i < SHORT_LIST; i++, choice = choice->next) {
            for (at = 0; at < length && choice->name[at] == value[at];) at++;
            if (at == length && !choice->name[at]) return true;
        }
    } else if (type == XML_ATTRIBUTE_NMTOKEN || type == XML_ATTRIBUTE_NMTOKENS) {
        while (at < length && (is_ascii_name_byte(value[at]) || value[at] == ':')) at++;
        return at == length && length > 0;
    }
    return false;
}

static void check_value(Validator *validator, const xmlAttribute *declaration, const xmlChar *given,
                        size_t length) {
    xmlAttributeType type = declaration->atype;
    bool is_fixed = declaration->def == XML_ATTRIBUTE_FIXED;
    xmlChar *value = normalized(validator, type != XML_ATTRIBUTE_CDATA, given, length);
    if (!value) return;
    if (is_fixed && !xmlStrEqual(value, declaration->defaultValue))
        return REPORT(validator, MISTAKE_VALUE, XML_DTD_ATTRIBUTE_DEFAULT, .text = value,
                      .attribute = declaration);
    bool is_right =
        type == XML_ATTRIBUTE_ENUMERATION || type == XML_ATTRIBUTE_NOTATION
            ? is_listed(validator, declaration, value)
            : type == XML_ATTRIBUTE_CDATA || check_tokens(validator, declaration, value);
    if (!is_right)
        REPORT(validator, MISTAKE_VALUE, XML_DTD_ATTRIBUTE_VALUE, .text = value,
               .attribute = declaration);
}

/* Returns the declaration of the attribute that was meant, which the tag lacks, or NULL. */
static const xmlAttribute *reject_attribute(Validator *validator, const Tag *tag,
                                            const xmlChar *prefix, const xmlChar *name) {
    Mistake mistake = {MISTAKE_ATTRIBUTE, XML_DTD_UNKNOWN_ATTRIBUTE, .prefix = prefix, .text = name,
                       .tag = tag};
    validator_report(validator, &mistake);
    return mistake.attribute;
}

static inline void check_attribute(Validator *validator, const Rule *rule, const Tag *tag,
                                   const xmlChar *prefix, const xmlChar *name, const xmlChar *value,
                                   size_t length) {
    const xmlAttribute *declaration = pointer_map_get(&validator->attributes, rule, name, prefix);
    if (!declaration) {
        declaration = grammar_attribute(validator->grammar, rule->name, prefix, name);
        pointer_map_add(&validator->attributes, rule, name, prefix, (void *) declaration);
    }
    if (!declaration && !(declaration = reject_attribute(validator, tag, prefix, name))) return;
    const xmlAttribute **slot = is_expected(declaration) ? LIST_PUSH(validator->present) : NULL;
    if (slot) *slot = declaration;
    if (!is_plainly_right(declaration, value, length))
        check_value(validator, declaration, value, length);
}

/* A DTD may put one declaration on every element, so those that are simply right are remembered. */
static inline void check_namespace(Validator *validator, const Rule *rule, const Tag *tag,
                                   const TagNamespace *given) {
    enum { MOST_REMEMBERED = 4096 };
    PointerMap *right = &validator->right_namespaces;
    if (pointer_map_get(right, rule, given->prefix, given->uri)) return;
    const xmlChar *prefix = given->prefix ? XMLNS : NULL, *name = prefix ? given->prefix : XMLNS;
    check_attribute(validator, rule, tag, prefix, name, given->uri, (size_t) xmlStrlen(given->uri));
    const xmlAttribute *declared = pointer_map_get(&validator->attributes, rule, name, prefix);
    if (declared && declared->atype == XML_ATTRIBUTE_CDATA && right->count < MOST_REMEMBERED &&
        xmlStrEqual(declared->defaultValue, given->uri))
        pointer_map_add(right, rule, given->prefix, given->uri, right);
}

static void check_absent(Validator *validator, const Rule *rule) {
    PointerMap present = {0};
    for (size_t i = SHORT_LIST; i < validator->present.count; i++)
        pointer_map_add(&present, validator->present.items[i], NULL, NULL, validator);
    for (const Link *expected = rule->expected.first; expected && !validator->is_full;
         expected = expected->next) {
        const xmlAttribute *declaration = expected->declaration;
        bool is_present = pointer_map_get(&present, declaration, NULL, NULL);
        for (size_t i = 0; i < validator->present.count && i < SHORT_LIST; i++)
            is_present |= validator->present.items[i] == declaration;
        if (is_present) continue;
        if (declaration->def == XML_ATTRIBUTE_REQUIRED)
            REPORT(validator, MISTAKE_MISSING_ATTRIBUTE, XML_DTD_MISSING_ATTRIBUTE,
                   .attribute = declaration);
        else
            check_value(validator, declaration, declaration->defaultValue,
                        (size_t) xmlStrlen(declaration->defaultValue));
    }
    pointer_map_free(&present);
}

void validator_check_attributes(Validator *validator, const Rule *rule, const Tag *tag) {
    validator->present.count = 0;
    if (tag->declares_xml_prefix)
        check_attribute(validator, rule, tag, XMLNS, BAD_CAST "xml", XML_XML_NAMESPACE,
                        (size_t) xmlStrlen(XML_XML_NAMESPACE));
    for (int i = 0; i < tag->namespace_count; i++)
        check_namespace(validator, rule, tag, &tag->namespaces[i]);
    for (int i = 0; i < tag->attribute_count; i++) {
        const TagAttribute *given = &tag->attributes[i];
        check_attribute(validator, rule, tag, given->prefix, given->local_name, given->value,
                        (size_t) (given->value_end - given->value));
    }
    if (validator->present.count < rule->expected.count) check_absent(validator, rule);
}
