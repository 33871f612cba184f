/* Start tags with their attributes, and end tags. */
#include <libxml/HTMLtree.h>

#include "compat/html/page.h"

/* Interned names and owned values in turn, and then NULL, as SAX takes them. */
typedef struct {
    const xmlChar **pairs;
    int size, capacity;
    /* The names, once there are too many to look through. */
    xmlHashTable *index;
} Attributes;

enum { MOST_WITHOUT_INDEX = 32 };

static bool is_named(const xmlChar *name, const char *wanted) {
    return xmlStrEqual(name, BAD_CAST wanted);
}

static bool is_at_tag_end(const Page *page) {
    xmlChar byte = page_peek(page, 0);
    return page_breaks_at(page, byte) || byte == '>' || (byte == '/' && page_peek(page, 1) == '>');
}

/* Returns an owned string. */
static xmlChar *read_value(Page *page) {
    xmlChar quote = page_accept(page, "\"") ? '"' : page_accept(page, "'") ? '\'' : 0;
    for (xmlChar byte; (byte = page_peek(page, 0)) && byte != quote;) {
        if (!quote && (byte == '>' || IS_BLANK_CH(byte))) break;
        if (byte != '&') page_keep_code(page, page_letter(page).code), page_next(page);
        /* The value ends at a reference to no character. */
        else if (!page_keep_reference(page)) page_keep_byte(page, 0);
        if (quote) page_keep_plain(page, quote, SIZE_MAX);
    }
    if (quote && page_peek(page, 0)) page_pass(page, 1);
    else if (quote)
        page_error(page, XML_ERR_ATTRIBUTE_NOT_FINISHED,
                   quote == '"' ? "AttValue: \" expected\n" : "AttValue: ' expected\n", NULL);
    return xmlStrdup(page_take_text(page));
}

/* Notes the name, if it is new. */
static bool is_repeated(Attributes *all, const xmlChar *name) {
    for (int i = 0; i < all->size && i < 2 * MOST_WITHOUT_INDEX; i += 2)
        if (all->pairs[i] == name) return true;
    if (all->size < 2 * MOST_WITHOUT_INDEX) return false;
    if (!all->index) all->index = xmlHashCreate(0);
    return xmlHashAdd(all->index, name, all) == 0;
}

static bool make_room(Attributes *all) {
    if (all->size + 3 <= all->capacity) return true;
    int capacity = 2 * all->capacity + 16;
    const xmlChar **pairs = xmlRealloc(all->pairs, (size_t) capacity * sizeof *pairs);
    if (!pairs) return false;
    all->pairs = pairs;
    all->capacity = capacity;
    return true;
}

/* Returns false if 2.9.8 sees no progress, as it does not count a byte that is not UTF-8. */
static bool skip_nameless(Page *page) {
    page_error(page, XML_ERR_NAME_REQUIRED, "error parsing attribute name\n", NULL);
    const xmlChar *start = page->input->cur;
    bool was_in_doubt = page->is_in_doubt;
    while (!is_at_tag_end(page) && !IS_BLANK_CH(page_peek(page, 0))) page_next(page);
    page_skip_blanks(page);
    if (!page->is_older || page->is_in_doubt == was_in_doubt || page->input->cur > start + 1)
        return true;
    page_error(page, XML_ERR_INTERNAL_ERROR, "htmlParseStartTag: problem parsing attributes\n",
               NULL);
    return false;
}

static void read_attribute(Page *page, const xmlChar *name, Attributes *all) {
    page_skip_blanks(page);
    xmlChar *value = NULL;
    if (page_accept(page, "=")) {
        page_skip_blanks(page);
        value = read_value(page);
    } else if (htmlIsBooleanAttr(name)) {
        value = xmlStrdup(name);
    }
    if (is_repeated(all, name)) {
        page_error(page, XML_ERR_ATTRIBUTE_REDEFINED, "Attribute %s redefined\n", name);
    } else if (make_room(all)) {
        all->pairs[all->size++] = name;
        all->pairs[all->size++] = value;
        all->pairs[all->size] = NULL;
        return;
    }
    memory_free(value);
}

static bool is_open(const Page *page, const xmlChar *name) {
    for (int i = page->parser->nameNr; i--;)
        if (xmlStrEqual(name, page->parser->nameTab[i])) return true;
    return false;
}

/* Such a tag is left out, and `depth` counts the end tags that are to be left out with them. */
static bool is_misplaced(const Page *page, const xmlChar *name) {
    if (is_named(name, "html")) return page->parser->nameNr > 0;
    if (is_named(name, "head")) return page->parser->nameNr != 1;
    return is_named(name, "body") && is_open(page, name);
}

static const xmlChar *without_prefix(Page *page, const xmlChar *name) {
    const xmlChar *colon = xmlStrchr(name, ':');
    if (!colon || colon == name || !colon[1]) return name;
    const xmlChar *prefix = xmlDictLookup(page->parser->dict, name, (int) (colon - name));
    if (prefix && page->is_older)
        page_report(page,
                    (xmlError){XML_FROM_NAMESPACE, XML_NS_ERR_UNDEFINED_NAMESPACE,
                               .level = XML_ERR_WARNING, .str1 = (char *) prefix},
                    "Namespace prefix %s is not defined\n", prefix);
    return colon + 1;
}

static void check_ids(Page *page, const xmlChar *element, const xmlChar **pairs) {
    for (; pairs && pairs[0]; pairs += 2) {
        const xmlChar *name = pairs[0], *value = pairs[1];
        bool is_xml_id = is_named(name, "xml:id");
        if (is_xml_id && xmlValidateNCName(value, true) != 0)
            page_report(page, (xmlError){XML_FROM_DTD, XML_DTD_XMLID_VALUE, .str1 = (char *) value},
                        "xml:id : attribute value %s is not an NCName\n", value);
        bool is_anchor = is_named(name, "name") && is_named(element, "a");
        if (!value || !(is_xml_id || is_anchor || is_named(name, "id"))) continue;
        if (!page->ids) page->ids = xmlHashCreate(0);
        if (xmlHashAdd(page->ids, value, page) == 0)
            page_report(page,
                        (xmlError){XML_FROM_VALID, XML_DTD_ID_REDEFINED, .str1 = (char *) value},
                        "ID %s already defined\n", value);
    }
}

static void close_element(Page *page) {
    page->parser->sax->endElement(page->parser, page->parser->name);
    htmlnamePop(page->parser);
}

static void open_element(Page *page, const xmlChar *name) {
    while (page->is_older && is_named(name, "noscript") && is_named(page->parser->name, "p"))
        close_element(page);
    htmlAutoClose(page->parser, name);
    htmlCheckImplied(page->parser, name);
    bool is_wanted = !is_misplaced(page, name);
    if (!is_wanted) {
        page_error(page, XML_HTML_STRUCURE_ERROR, "htmlParseStartTag: misplaced <%s> tag\n", name);
        page->parser->depth++;
    }
    Attributes all = {0};
    for (page_skip_blanks(page); !is_at_tag_end(page); page_skip_blanks(page)) {
        const xmlChar *attribute = page_tag_name(page);
        if (attribute) read_attribute(page, attribute, &all);
        else if (!skip_nameless(page)) break;
    }
    if (is_named(name, "meta")) page_follow_meta(page, all.pairs);
    if (is_wanted && htmlnamePush(page->parser, name) >= 0) {
        const xmlChar *local_name = without_prefix(page, name);
        page->parser->sax->startElement(page->parser, local_name, all.pairs);
        check_ids(page, local_name, all.pairs);
    }
    for (int i = 1; i < all.size; i += 2) memory_free((xmlChar *) all.pairs[i]);
    memory_free(all.pairs);
    xmlHashFree(all.index, NULL);
}

/* libxml2's table has since gained three elements. */
static const htmlElemDesc *html4_element(const xmlChar *name) {
    bool is_new = is_named(name, "noembed") || is_named(name, "plaintext") || is_named(name, "xmp");
    return is_new ? NULL : htmlTagLookup(name);
}

bool page_start_tag(Page *page) {
    const xmlChar *name = page_tag_name(page);
    if (!name) return false;
    open_element(page, name);
    /* The rest of a tag that was left out applies to the element around it. */
    if (!(name = page->parser->name)) {
        page_accept(page, ">");
        return true;
    }
    const htmlElemDesc *known = html4_element(name);
    if (!known) page_error(page, XML_HTML_UNKNOWN_TAG, "Tag %s invalid\n", name);
    bool has_content = page_accept(page, ">");
    bool is_cut_off = !has_content && !page_accept(page, "/>");
    if (is_cut_off)
        page_error(page, XML_ERR_GT_REQUIRED, "Couldn't find end of Start Tag %s\n", name);
    if (!has_content || (known && known->empty)) close_element(page);
    if (is_cut_off && page_breaks_at(page, page_peek(page, 0))) htmlAutoCloseOnEnd(page->parser);
    return true;
}

void page_end_tag(Page *page) {
    const xmlChar *name = page_tag_name(page);
    if (!name) return;
    page_skip_blanks(page);
    if (!page_accept(page, ">")) {
        page_error(page, XML_ERR_GT_REQUIRED, "End tag : expected '>'\n", NULL);
        if (!page->is_older || page->recovers) page_skip_tag(page);
    }
    if (page->parser->depth > 0 &&
        (is_named(name, "html") || is_named(name, "head") || is_named(name, "body"))) {
        page->parser->depth--;
        return;
    }
    if (!is_open(page, name))
        return page_error(page, XML_ERR_TAG_NAME_MISMATCH, "Unexpected end tag : %s\n", name);
    htmlAutoCloseOnClose(page->parser, name);
    if (xmlStrEqual(name, page->parser->name)) return close_element(page);
    const xmlChar *open = page->parser->name;
    page_report(
        page,
        (xmlError){.code = XML_ERR_TAG_NAME_MISMATCH, .str1 = (char *) name, .str2 = (char *) open},
        "Opening and ending tag mismatch: %s and %s\n", name, open);
}
