/* Start tags with their attributes, and end tags. */
#include <libxml/HTMLtree.h>
#include <libxml/hash.h>

#include "compat/html/page.h"
#include "core/memory.h"
#include "libxml.h"
#include "private/parser.h"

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
    return byte == 0 || byte == '>' || (byte == '/' && page_peek(page, 1) == '>');
}

/* Returns an owned string. */
static xmlChar *read_value(Page *page) {
    xmlChar quote = page_peek(page, 0) == '"' || page_peek(page, 0) == '\'' ? page_next(page) : 0;
    Span value = span_here(page);
    for (xmlChar byte; (byte = page_peek(page, 0)) && byte != quote;) {
        if (!quote && (byte == '>' || IS_BLANK_CH(byte))) break;
        if (byte != '&') span_take(&value, page);
        /* The value ends at a reference to no character. */
        else if (!page_take_reference(page, &value)) value.start[value.size++] = 0;
    }
    if (quote && page_peek(page, 0)) page_next(page);
    else if (quote)
        page_error(page, XML_ERR_ATTRIBUTE_NOT_FINISHED,
                   quote == '"' ? "AttValue: \" expected\n" : "AttValue: ' expected\n", NULL);
    return xmlStrndup(value.start, value.size);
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

static void read_attribute(Page *page, Attributes *all) {
    const xmlChar *name = page_tag_name(page);
    if (!name) {
        page_error(page, XML_ERR_NAME_REQUIRED, "error parsing attribute name\n", NULL);
        while (!is_at_tag_end(page) && !IS_BLANK_CH(page_peek(page, 0))) page_next(page);
        return;
    }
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
    for (int i = page->nameNr; i--;)
        if (xmlStrEqual(name, page->nameTab[i])) return true;
    return false;
}

/* Such a tag is left out, and `depth` counts the end tags that are to be left out with them. */
static bool is_misplaced(const Page *page, const xmlChar *name) {
    if (is_named(name, "html")) return page->nameNr > 0;
    if (is_named(name, "head")) return page->nameNr != 1;
    return is_named(name, "body") && is_open(page, name);
}

static const xmlChar *without_prefix(Page *page, const xmlChar *name) {
    const xmlChar *colon = xmlStrchr(name, ':');
    if (!colon || colon == name || !colon[1]) return name;
    const xmlChar *prefix = xmlDictLookup(page->dict, name, (int) (colon - name));
    if (prefix && page_is_older(page))
        xmlCtxtErr(page, NULL, XML_FROM_NAMESPACE, XML_NS_ERR_UNDEFINED_NAMESPACE, XML_ERR_WARNING,
                   prefix, NULL, NULL, 0, "Namespace prefix %s is not defined\n", prefix);
    return colon + 1;
}

static void close_element(Page *page) {
    page->sax->endElement(page, page->name);
    htmlnamePop(page);
}

static void open_element(Page *page, const xmlChar *name) {
    while (page_is_older(page) && is_named(name, "noscript") && is_named(page->name, "p"))
        close_element(page);
    htmlAutoClose(page, name);
    htmlCheckImplied(page, name);
    bool is_wanted = !is_misplaced(page, name);
    if (!is_wanted) {
        page_error(page, XML_HTML_STRUCURE_ERROR, "htmlParseStartTag: misplaced <%s> tag\n", name);
        page->depth++;
    }
    Attributes all = {0};
    for (page_skip_blanks(page); !is_at_tag_end(page); page_skip_blanks(page))
        read_attribute(page, &all);
    if (is_wanted && htmlnamePush(page, name) >= 0)
        page->sax->startElement(page, without_prefix(page, name), all.pairs);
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
    if (!(name = page->name)) {
        page_accept(page, ">");
        return true;
    }
    const htmlElemDesc *known = html4_element(name);
    if (!known) page_error(page, XML_HTML_UNKNOWN_TAG, "Tag %s invalid\n", name);
    bool has_content = page_accept(page, ">");
    if (!has_content && !page_accept(page, "/>"))
        page_error(page, XML_ERR_GT_REQUIRED, "Couldn't find end of Start Tag %s\n", name);
    if (!has_content || (known && known->empty)) close_element(page);
    return true;
}

void page_end_tag(Page *page) {
    const xmlChar *name = page_tag_name(page);
    if (!name) return;
    page_skip_blanks(page);
    if (!page_accept(page, ">")) {
        page_error(page, XML_ERR_GT_REQUIRED, "End tag : expected '>'\n", NULL);
        if (!page_is_older(page) || page->options & HTML_PARSE_RECOVER) page_skip_tag(page);
    }
    if (page->depth > 0 &&
        (is_named(name, "html") || is_named(name, "head") || is_named(name, "body"))) {
        page->depth--;
        return;
    }
    if (!is_open(page, name))
        return page_error(page, XML_ERR_TAG_NAME_MISMATCH, "Unexpected end tag : %s\n", name);
    htmlAutoCloseOnClose(page, name);
    if (xmlStrEqual(name, page->name)) return close_element(page);
    xmlCtxtErr(page, NULL, XML_FROM_HTML, XML_ERR_TAG_NAME_MISMATCH, XML_ERR_ERROR, name,
               page->name, NULL, 0, "Opening and ending tag mismatch: %s and %s\n", name,
               page->name);
}
