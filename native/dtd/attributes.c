/* The rules for attributes (XML 1.0, section 3.3, and Namespaces in XML 1.0, section 7). */
#include <libxml/chvalid.h>
#include <libxml/valid.h>
#include <stdio.h>
#include <string.h>

#include "core/bytes.h"
#include "dtd/validator.h"
#include "host.h"

/* For "%s%s%s". */
#define QUALIFIED(prefix, name) (prefix) ? (const char *) (prefix) : "", (prefix) ? ":" : "", (name)
#define NAME_OF(declaration) QUALIFIED((declaration)->prefix, (declaration)->name)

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

static void add_id(Validator *validator, const xmlChar *id) {
    if (!validator->ids) validator->ids = xmlDictCreate();
    if (xmlDictExists(validator->ids, id, -1))
        validator_error(validator, NOW, XML_DTD_ID_REDEFINED, "ID %s already defined", id);
    else xmlDictLookup(validator->ids, id, -1);
}

static void add_reference(Validator *validator, const xmlAttribute *declaration,
                          const xmlChar *id) {
    if (xmlDictExists(validator->ids, id, -1)) return;
    if (!validator->strings) validator->strings = xmlDictCreate();
    Position at = validator_position(validator);
    at.url = (const char *) xmlDictLookup(validator->strings, BAD_CAST at.url, -1);
    id = xmlDictLookup(validator->strings, id, -1);
    Reference *reference = id ? LIST_PUSH(validator->references) : NULL;
    if (reference)
        *reference = (Reference){id, declaration->name, at, trail_mark(&validator->trail)};
}

void validator_check_references(Validator *validator) {
    for (size_t i = 0; i < validator->references.count; i++) {
        const Reference *reference = &validator->references.items[i];
        if (xmlDictExists(validator->ids, reference->id, -1)) continue;
        if (!host_wants_diagnostic(XML_ERR_ERROR, XML_FROM_VALID, XML_DTD_UNKNOWN_ID)) return;
        char message[512];
        snprintf(message, sizeof message, "IDREF attribute %s references an unknown ID \"%s\"",
                 reference->attribute, reference->id);
        char *path = waypoint_path(reference->element);
        report_message(XML_ERR_ERROR, XML_FROM_VALID, XML_DTD_UNKNOWN_ID, reference->at, path,
                       message);
        memory_free(path);
    }
}

static void check_entity(Validator *validator, const xmlAttribute *declaration,
                         const xmlChar *name) {
    const xmlDtd *internal = validator->sink.source->doc->intSubset;
    const xmlEntity *entity = internal ? xmlHashLookup(internal->entities, name) : NULL;
    if (!entity) entity = grammar_entity(validator->grammar, name);
    if (!entity || entity->etype != XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
        validator_error(
            validator, NOW, entity ? XML_DTD_ENTITY_TYPE : XML_DTD_UNKNOWN_ENTITY,
            "ENTITY attribute %s%s%s references \"%s\", which is not a declared unparsed entity",
            NAME_OF(declaration), name);
}

/* Returns whether the token's syntax is right. */
static bool check_token(Validator *validator, const xmlAttribute *declaration,
                        const xmlChar *token) {
    xmlAttributeType type = declaration->atype;
    if (type == XML_ATTRIBUTE_NMTOKEN || type == XML_ATTRIBUTE_NMTOKENS)
        return !xmlIsBlank_ch(*token) && xmlValidateNmtokenValue(token);
    if (!xmlValidateNameValue(token) || xmlStrchr(token, ':')) return false;
    if (type == XML_ATTRIBUTE_ID) add_id(validator, token);
    else if (type == XML_ATTRIBUTE_IDREF || type == XML_ATTRIBUTE_IDREFS)
        add_reference(validator, declaration, token);
    else check_entity(validator, declaration, token);
    return true;
}

static bool check_tokens(Validator *validator, const xmlAttribute *declaration, xmlChar *value) {
    xmlAttributeType type = declaration->atype;
    bool is_list = type == XML_ATTRIBUTE_IDREFS || type == XML_ATTRIBUTE_ENTITIES ||
                   type == XML_ATTRIBUTE_NMTOKENS;
    for (xmlChar *token = value, *space;; token = space + 1) {
        space = (xmlChar *) xmlStrchr(token, ' ');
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
    if (is_fixed && !xmlStrEqual(value, declaration->defaultValue)) {
        validator_error(validator, NOW, XML_DTD_ATTRIBUTE_DEFAULT,
                        "Value for attribute %s%s%s of %s must be \"%s\"", NAME_OF(declaration),
                        declaration->elem, declaration->defaultValue);
    } else if (type == XML_ATTRIBUTE_ENUMERATION || type == XML_ATTRIBUTE_NOTATION) {
        if (!is_listed(validator, declaration, value))
            validator_error(
                validator, NOW, XML_DTD_ATTRIBUTE_VALUE,
                "Value \"%.200s\" for attribute %s%s%s of %s is not among the enumerated set",
                value, NAME_OF(declaration), declaration->elem);
    } else if (type != XML_ATTRIBUTE_CDATA && !check_tokens(validator, declaration, value)) {
        validator_error(validator, NOW, XML_DTD_ATTRIBUTE_VALUE,
                        "Syntax of value \"%.200s\" for attribute %s%s%s of %s is not valid", value,
                        NAME_OF(declaration), declaration->elem);
    }
}

static inline void check_attribute(Validator *validator, const xmlChar *prefix, const xmlChar *name,
                                   const xmlChar *value, size_t length) {
    const xmlChar *element = LIST_LAST(validator->frames)->name;
    const xmlAttribute *declaration =
        pointer_map_get(&validator->attributes, element, name, prefix);
    if (!declaration) {
        declaration = grammar_attribute(validator->grammar, element, prefix, name);
        pointer_map_add(&validator->attributes, element, name, prefix, (void *) declaration);
    }
    if (!declaration)
        return validator_error(validator, NOW, XML_DTD_UNKNOWN_ATTRIBUTE,
                               "No declaration for attribute %s%s%s of element %s",
                               QUALIFIED(prefix, name), element);
    const xmlAttribute **slot = is_expected(declaration) ? LIST_PUSH(validator->present) : NULL;
    if (slot) *slot = declaration;
    if (!is_plainly_right(declaration, value, length))
        check_value(validator, declaration, value, length);
}

static void check_absent(Validator *validator, const Rule *rule) {
    PointerMap present = {0};
    for (size_t i = SHORT_LIST; i < validator->present.count; i++)
        pointer_map_add(&present, validator->present.items[i], NULL, NULL, validator);
    for (const Expected *expected = rule->expected; expected && !validator->is_full;
         expected = expected->next) {
        const xmlAttribute *declaration = expected->declaration;
        bool is_present = pointer_map_get(&present, declaration, NULL, NULL);
        for (size_t i = 0; i < validator->present.count && i < SHORT_LIST; i++)
            is_present |= validator->present.items[i] == declaration;
        if (is_present) continue;
        if (declaration->def == XML_ATTRIBUTE_REQUIRED)
            validator_error(validator, AT_END_TAG, XML_DTD_MISSING_ATTRIBUTE,
                            "Element %s does not carry attribute %s%s%s", rule->name,
                            NAME_OF(declaration));
        else
            check_value(validator, declaration, declaration->defaultValue,
                        (size_t) xmlStrlen(declaration->defaultValue));
    }
    pointer_map_free(&present);
}

void validator_check_attributes(Validator *validator, const Rule *rule, const Tag *tag) {
    validator->present.count = 0;
    if (tag->declares_xml_prefix)
        check_attribute(validator, XMLNS, BAD_CAST "xml", XML_XML_NAMESPACE,
                        (size_t) xmlStrlen(XML_XML_NAMESPACE));
    for (int i = 0; i < tag->namespace_count; i++) {
        const xmlChar *prefix = tag->namespaces[i].prefix, *uri = tag->namespaces[i].uri;
        check_attribute(validator, prefix ? XMLNS : NULL, prefix ? prefix : XMLNS, uri,
                        (size_t) xmlStrlen(uri));
    }
    for (int i = 0; i < tag->attribute_count; i++) {
        const TagAttribute *given = &tag->attributes[i];
        check_attribute(validator, given->prefix, given->local_name, given->value,
                        (size_t) (given->value_end - given->value));
    }
    if (rule && validator->present.count < rule->expected_count) check_absent(validator, rule);
}
