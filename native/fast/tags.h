/* End tags, and start tags that declare no new namespace and whose values need no rewriting. */
#pragma once

#include "fast/events.h"
#include "fast/names.h"

enum { MOST_ATTRIBUTES = 32 };

typedef struct {
    TagNamespace items[MOST_ATTRIBUTES];
    int count;
} Repeated;

/* xmlParserNsLookupUri, without a call for the default namespace. */
ALWAYS_INLINE const xmlChar *namespace_of(xmlParserCtxt *ctxt, const xmlHashedString *prefix) {
    if (prefix->name) return xmlParserNsLookupUri(ctxt, prefix);
    int index = ctxt->nsdb->defaultNsIndex;
    if (index == INT_MAX || index < ctxt->nsdb->minNsIndex) return NULL;
    const xmlChar *uri = ctxt->nsTab[index * 2 + 1];
    return *uri ? uri : NULL;
}

static __attribute__((noinline)) bool skip_wide_value(Cursor *cursor, signed char quote) {
    Cursor own = *cursor;
    bool is_sound = skip_characters(&own, own.end, quote, '<', '&') && own.line == cursor->line;
    for (const xmlChar *at = cursor->at; is_sound && at < own.at; at++) is_sound = *at != '\t';
    *cursor = own;
    return is_sound;
}

/* Moves to the closing quote, with more than a block left after it. */
ALWAYS_INLINE bool skip_value(Cursor *cursor, signed char quote) {
    for (;; cursor->at += BLOCK) {
        if (!cursor_has(cursor, BLOCK)) return false;
        Bytes bytes = bytes_at(cursor->at);
        unsigned stops =
            bytes_mask((bytes < ' ') | (bytes == quote) | (bytes == '<') | (bytes == '&'));
        if (!stops) continue;
        cursor->at += first_bit(stops);
        break;
    }
    if (*cursor->at != quote) {
        Cursor wide = *cursor;
        if (*wide.at < 0x80 || !skip_wide_value(&wide, quote) || *wide.at != quote) return false;
        cursor->at = wide.at;
        cursor->origin = wide.origin;
    }
    return cursor_has(cursor, BLOCK + 1);
}

/* Whether the value would change if the DTD declared it as tokens. Quotes stand around it. */
ALWAYS_INLINE bool has_spare_spaces(const xmlChar *value, const xmlChar *end) {
    if (value[0] == ' ' || end[-1] == ' ') return true;
    for (; value < end; value += BLOCK) {
        unsigned pairs = bytes_mask((bytes_at(value) == ' ') & (bytes_at(value + 1) == ' '));
        if (pairs) return value + first_bit(pairs) < end;
    }
    return false;
}

/* An earlier attribute of the tag with the same local name and namespace, or NULL. */
ALWAYS_INLINE const TagAttribute *find_twin(const TagAttribute *all,
                                            const TagAttribute *attribute) {
    for (const TagAttribute *other = all; other != attribute; other++)
        if (other->local_name == attribute->local_name && other->uri == attribute->uri)
            return other;
    return NULL;
}

/* The value of xml:space as libxml2's stack holds it, or -1 for one that deserves a warning. */
static inline int space_mode(const xmlChar *value, size_t length) {
    if (length == 8 && CMP8(value, 'p', 'r', 'e', 's', 'e', 'r', 'v', 'e')) return 1;
    return length == 7 && CMP7(value, 'd', 'e', 'f', 'a', 'u', 'l', 't') ? 0 : -1;
}

/* Whether a default declares a prefix, or the default namespace, as what it is already. */
static inline bool repeats_binding(xmlParserCtxt *ctxt, const xmlDefAttr *declaration) {
    xmlHashedString prefix = declaration->prefix.name ? declaration->name : (xmlHashedString){0};
    return ctxt->nsWellFormed && prefix.name != ctxt->str_xml &&
           namespace_of(ctxt, &prefix) == declaration->value.name;
}

/*
 * Appends the defaults that the tag lacks. Returns the new end, or NULL to leave it all. Namespace
 * declarations that change nothing go to `namespaces`, unless that is NULL.
 */
static __attribute__((noinline)) TagAttribute *
add_defaults(xmlParserCtxt *ctxt, const xmlDefAttrs *defaults, const TagAttribute *all,
             TagAttribute *end, Repeated *namespaces) {
    if (defaults->nbAttrs > all + MOST_ATTRIBUTES - end || ctxt->standalone == 1) return NULL;
    unsigned long cost = 0;
    for (const xmlDefAttr *it = defaults->attrs; it != defaults->attrs + defaults->nbAttrs; it++) {
        const xmlChar *prefix = it->prefix.name;
        if ((prefix ? prefix : it->name.name) == ctxt->str_xmlns) {
            if (!namespaces || !repeats_binding(ctxt, it) || it->expandedSize > XML_MAX_NAME_LENGTH)
                return NULL;
            namespaces->items[namespaces->count++] =
                (TagNamespace){prefix ? it->name.name : NULL, it->value.name};
            cost += (unsigned long) it->expandedSize + XML_ENT_FIXED_COST;
            continue;
        }
        if (prefix && prefix != ctxt->str_xml) return NULL;
        *end = (TagAttribute){it->name.name, prefix, prefix ? ctxt->str_xml_ns : NULL,
                              it->value.name, it->valueEnd};
        const TagAttribute *twin = find_twin(all, end);
        if (twin && twin->prefix != prefix) return NULL;
        if (twin) continue;
        if (it->expandedSize > XML_MAX_NAME_LENGTH) return NULL;
        cost += (unsigned long) it->expandedSize + XML_ENT_FIXED_COST;
        end++;
    }
    /* Defaults count as expansion. This is xmlParserEntityCheck, where it is sure to pass. */
    const xmlParserInput *input = ctxt->input;
    unsigned long consumed = input->consumed, total = ctxt->sizeentcopy + cost;
    xmlSaturatedAddSizeT(&consumed, input->cur - input->base);
    if (input->entity || total < cost || total == ULONG_MAX) return NULL;
    if (ctxt->maxAmpl > 0 && total > ctxt->allowedExpansion && total / ctxt->maxAmpl > consumed)
        return NULL;
    /* The push parser gets its turn now and then, to pause when much has been added. */
    if ((total ^ ctxt->sizeentcopy) >> 16) return NULL;
    ctxt->sizeentcopy = total;
    return end;
}

/* Reads one attribute into `*attribute`. `seen` has the bits of the names before it. */
ALWAYS_INLINE bool read_attribute(xmlParserCtxt *ctxt, Cursor *cursor, const TagAttribute *all,
                                  TagAttribute *attribute, uint32_t *seen, int *space) {
    const Name *name = read_name(ctxt, cursor);
    if (!name || cursor->at[0] != '=') return false;
    signed char quote = (signed char) cursor->at[1];
    if (quote != '"' && quote != '\'') return false;
    const xmlChar *value = cursor->at += 2, *uri = NULL;
    if (!skip_value(cursor, quote)) return false;
    const xmlChar *value_end = cursor->at++;
    if (value_end - value > XML_MAX_TEXT_LENGTH) return false;
    if (ctxt->attsSpecial && has_spare_spaces(value, value_end)) return false;
    if (name->role != ROLE_NONE &&
        (name->role == ROLE_DECLARATION || (*space = space_mode(value, value_end - value)) < 0))
        return false;
    if (name->prefix.name && !(uri = xmlParserNsLookupUri(ctxt, &name->prefix))) return false;
    *attribute = (TagAttribute){name->local_name, name->prefix.name, uri, value, value_end};
    uint32_t bit = 1u << name->hash % 32;
    if ((*seen & bit) && find_twin(all, attribute)) return false;
    *seen |= bit;
    return true;
}

ALWAYS_INLINE bool has_room_for_element(const xmlParserCtxt *ctxt) {
    int depth = ctxt->nameNr;
    return depth < ctxt->nameMax && depth < ctxt->maxDepth && ctxt->spaceNr < ctxt->spaceMax;
}

ALWAYS_INLINE int inherited_space(const xmlParserCtxt *ctxt) {
    return *ctxt->space == -2 ? -1 : *ctxt->space;
}

typedef enum { TAG_ATTRIBUTE, TAG_END, TAG_FAULT } TagPart;

/* Moves to the next attribute, or to the `>` or `/>`. */
ALWAYS_INLINE TagPart next_part(Cursor *cursor) {
    if (*cursor->at != '>' && *cursor->at != '/') {
        if (cursor->at[0] == ' ' && cursor->at[1] > ' ') cursor->at++;
        else if (*cursor->at > ' ' || !skip_blanks(cursor)) return TAG_FAULT;
    }
    if (*cursor->at == '/') return cursor->at[1] == '>' ? TAG_END : TAG_FAULT;
    return *cursor->at == '>' ? TAG_END : TAG_ATTRIBUTE;
}

/*
 * Sends a tag whose own attributes end at `given`, and moves past it. Its namespaces must be on the
 * parser's stack. False, with nothing changed, where its defaults need the stock code.
 */
ALWAYS_INLINE bool open_element(xmlParserCtxt *ctxt, Parser *parser, const Cursor *cursor, Tag *tag,
                                const xmlDefAttrs *defaults, TagAttribute *given, int space) {
    xmlParserInput *input = ctxt->input;
    int declared = tag->namespace_count, line = input->line;
    TagAttribute *end = given;
    Repeated repeated;
    if (defaults) {
        /* Other sinks look declarations up in the parser's own stack, which these do not enter. */
        bool takes_repeats = !declared && parser && parser->sink->on == &DTD_VALIDATOR;
        repeated.count = 0;
        end =
            add_defaults(ctxt, defaults, tag->attributes, given, takes_repeats ? &repeated : NULL);
        if (!end) return false;
        if (takes_repeats) tag->namespaces = repeated.items, tag->namespace_count = repeated.count;
    }
    tag->attribute_count = end - tag->attributes;
    bool is_empty = *cursor->at == '/';
    cursor_commit(cursor, input);
    send_start(ctxt, parser, tag, end - given);
    input->cur += 1 + is_empty;
    input->col += 1 + is_empty;
    if (is_empty) {
        if (!ctxt->disableSAX) send_end(ctxt, parser, tag->local_name, tag->prefix, tag->uri);
        if (declared) xmlParserNsPop(ctxt, declared);
        return true;
    }
    *(ctxt->space = &ctxt->spaceTab[ctxt->spaceNr++]) = space;
    ctxt->name = ctxt->nameTab[ctxt->nameNr] = tag->local_name;
    ctxt->pushTab[ctxt->nameNr++] =
        (xmlStartTag){.prefix = tag->prefix, .URI = tag->uri, .line = line, .nsNr = declared};
    return true;
}

/* At `<`. Does what xmlParseElementStart does. */
ALWAYS_INLINE bool fast_start_tag(xmlParserCtxt *ctxt, Parser *parser, xmlParserInput *input) {
    Cursor cursor = cursor_of(input);
    cursor.at++;
    const Name *name = read_name(ctxt, &cursor);
    if (!name || !has_room_for_element(ctxt)) return false;
    TagAttribute all[MOST_ATTRIBUTES], *given = all;
    Tag tag = {name->local_name, name->prefix.name, namespace_of(ctxt, &name->prefix), NULL, all};
    const xmlDefAttrs *defaults = name->defaults;
    if (tag.prefix && !tag.uri) return false;

    uint32_t seen = 0;
    int space = inherited_space(ctxt);
    for (TagPart part; (part = next_part(&cursor)) != TAG_END;) {
        if (part == TAG_FAULT || given == all + MOST_ATTRIBUTES ||
            !read_attribute(ctxt, &cursor, all, given++, &seen, &space))
            return false;
    }
    return open_element(ctxt, parser, &cursor, &tag, defaults, given, space);
}

/* At `</`, within an element that has a parent. Does what xmlParseElementEnd does. */
ALWAYS_INLINE bool fast_end_tag(xmlParserCtxt *ctxt, Parser *parser, xmlParserInput *input) {
    Cursor cursor = cursor_of(input);
    cursor.at += 2;
    const Name *name = read_name(ctxt, &cursor);
    const xmlStartTag *tag = &ctxt->pushTab[ctxt->nameNr - 1];
    if (!name || name->local_name != ctxt->name || name->prefix.name != tag->prefix ||
        *cursor.at++ != '>')
        return false;
    cursor_commit(&cursor, input);
    send_end(ctxt, parser, ctxt->name, tag->prefix, tag->URI);
    spacePop(ctxt);
    if (tag->nsNr) xmlParserNsPop(ctxt, tag->nsNr);
    ctxt->name = ctxt->nameTab[--ctxt->nameNr - 1];
    return true;
}
