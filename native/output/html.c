#include "output/html.h"

#include <libxml/HTMLparser.h>
#include <strings.h>

#include "core/document.h"
#include "libxml.h"
#include "private/html.h"

/* `names` has a space before and after each. */
static bool is_among(const xmlNode *element, const char *names) {
    size_t length = strlen((const char *) element->name);
    for (; names[1]; names = strchr(names + 1, ' '))
        if (strncasecmp(names + 1, (const char *) element->name, length) == 0 &&
            names[length + 1] == ' ')
            return true;
    return false;
}

static bool is_named(const xmlChar *name, const char *wanted) {
    return xmlStrcasecmp(name, BAD_CAST wanted) == 0;
}

bool html_is_block(const xmlNode *element) {
    const htmlElemDesc *known = htmlTagLookup(element->name);
    /* libxml2 does not know the newer blocks. Scripts take no room. */
    return (known && !known->isinline && !is_among(element, " wbr keygen noscript ")) ||
           is_among(element, " article aside details dialog figcaption figure footer header hgroup "
                             "main nav script search section summary template ");
}

bool html_keeps_space(const xmlNode *element) {
    return !html_is_block(element) || is_among(element, " pre ");
}

static const xmlChar *value_of(const xmlAttr *attribute) {
    return attribute && attribute->children ? attribute->children->content : NULL;
}

/* Where the name of an encoding starts in the value of this attribute of a <meta>, or NULL. */
static const xmlChar *charset_in(const xmlAttr *attribute) {
    const xmlChar *value = value_of(attribute);
    if (is_named(attribute->name, "charset")) return value;
    if (!is_named(attribute->name, "content")) return NULL;
    const xmlAttr *header = xmlHasProp(attribute->parent, BAD_CAST "http-equiv");
    const char *found = is_named(value_of(header), "content-type")
                            ? (const char *) xmlStrcasestr(value, BAD_CAST "charset")
                            : NULL;
    return found ? BAD_CAST found + 7 + strspn(found + 7, " =") : NULL;
}

const xmlNode *html_place_for_charset(const xmlDoc *doc) {
    const xmlNode *root = xmlDocGetRootElement(doc), *place = root;
    for (const xmlNode *node = root; node; node = node_following(node, root)) {
        if (!is_element(node)) continue;
        if (place == root && node->parent == root && is_named(node->name, "head")) place = node;
        if (!is_named(node->name, "meta")) continue;
        for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
            if (charset_in(attribute)) return NULL;
    }
    return place;
}

void html_output_attributes(Output *out, const xmlNode *element, const xmlChar *charset) {
    bool is_meta = is_named(element->name, "meta");
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        const xmlChar *stated = is_meta ? charset_in(attribute) : NULL;
        /* A parsed name can start with "=", which must not pass for the start of a value. */
        bool needs_value =
            attribute->children || (attribute->next && *attribute->next->name == '=');
        if (needs_value && (!stated || xmlStrcasecmp(stated, charset) == 0)) {
            output_attribute(out, attribute, IN_ATTRIBUTE);
            continue;
        }
        OUTPUT(out, " ");
        output_name(out, attribute->ns, attribute->name);
        if (!stated) continue;
        OUTPUT(out, "=\"");
        output_range(out, value_of(attribute), stated, IN_ATTRIBUTE);
        output_text(out, charset, IN_ATTRIBUTE);
        OUTPUT(out, "\"");
    }
}

static bool is_tag(const xmlChar *text, const xmlChar *name) {
    int length = xmlStrlen(name);
    return xmlStrncasecmp(text, name, length) == 0 && text[length] &&
           strchr(" \t\n\f\r/>", text[length]);
}

/*
 * Whether a parser would end the element anywhere but after `text`. In a script, "<!--" and then
 * "<script>" hide the next end tag.
 */
static bool ends_elsewhere(const xmlChar *text, const xmlChar *name, bool is_script) {
    bool in_comment = false, is_hidden = false;
    for (; *text; text++) {
        if (text[0] == '<' && text[1] == '/' && is_tag(text + 2, name)) {
            if (!is_hidden) return true;
            is_hidden = false;
        } else if (is_script && xmlStrncmp(text, BAD_CAST "<!--", 4) == 0) {
            in_comment = true;
        } else if (in_comment && xmlStrncmp(text, BAD_CAST "-->", 3) == 0) {
            in_comment = is_hidden = false;
        } else if (in_comment && text[0] == '<' && is_tag(text + 1, name)) {
            is_hidden = true;
        }
    }
    return is_hidden;
}

/* Under some elements a browser reads tags in what is raw text to libxml2. */
static bool is_markup_to_browsers(const xmlChar *text, const xmlNode *element) {
    const xmlChar *tag = xmlStrchr(text, '<');
    while (tag && tag[1] != '/' && (unsigned) ((tag[1] | 0x20) - 'a') >= 26)
        tag = xmlStrchr(tag + 1, '<');
    for (const xmlNode *up = element->parent; tag && up && is_element(up); up = up->parent) {
        if (is_among(up, " svg math frameset ")) return true;
        if (is_among(up, " select ") && !is_named(element->name, "script")) return true;
        if (is_among(up, " noscript ") && xmlStrcasestr(tag, BAD_CAST "</noscript")) return true;
    }
    return false;
}

static bool is_text(const xmlNode *node) {
    return node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE;
}

bool html_output_special(Output *out, const xmlNode *element) {
    /* Parsing goes by the name alone, so a namespace makes no difference. */
    const htmlElemDesc *known =
        element->ns && element->ns->prefix ? NULL : htmlTagLookup(element->name);
    if (!known || (!known->empty && !known->dataMode)) return false;
    for (const xmlNode *child = element->children; child; child = child->next)
        if (known->empty || !is_text(child)) output_fault(out, FAULT_HTML_CONTENT, element->name);
    if (known->empty) return true;
    bool is_raw = known->dataMode != DATA_RCDATA;
    xmlChar *text = xmlNodeGetContent(element);
    if (text && is_raw &&
        (is_markup_to_browsers(text, element) ||
         (known->dataMode != DATA_PLAINTEXT &&
          ends_elsewhere(text, element->name, known->dataMode == DATA_SCRIPT))))
        output_fault(out, FAULT_HTML_END, element->name);
    output_text(out, text, is_raw ? IN_RAW_TEXT : IN_TEXT);
    memory_free(text);
    output_end_tag(out, element);
    return true;
}

void html_output_leaf(Output *out, const xmlNode *node) {
    if (is_text(node)) return output_text(out, node->content, IN_TEXT);
    const xmlChar *text = node->content;
    if (node->type == XML_COMMENT_NODE && text &&
        (text[0] == '>' || (text[0] == '-' && text[1] == '>')))
        output_fault(out, FAULT_HTML_END, BAD_CAST "comment");
    if (node->type == XML_PI_NODE && xmlStrchr(text, '>'))
        output_fault(out, FAULT_HTML_END, BAD_CAST "processing instruction");
    output_leaf(out, node);
}
