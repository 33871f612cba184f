/* The loop over a page, and its text. */
#include "compat/html/page.h"

#include <libxml/SAX2.h>

#include "output/html_parser.h"
#include "parse/input.h"

XW_NAMED(HTML_PARSE_IGNORE_ENC);
XW_NAMED(HTML_PARSE_LIKE_2_9_8);

static bool is_in(const Page *page, const char *name) {
    return xmlStrEqual(page->name, BAD_CAST name);
}

/* Text that stands outside the body, or outside any element, starts a paragraph. */
static void add_text(Page *page, Span text) {
    if (!page->name || is_in(page, "html") || is_in(page, "head")) {
        const xmlChar *p = BAD_CAST "p";
        htmlAutoClose(page, p);
        htmlCheckImplied(page, p);
        if (htmlnamePush(page, p) >= 0) page->sax->startElement(page, p, NULL);
    }
    page->sax->characters(page, text.start, text.size);
}

/* Reads on from `text`, which ends at the cursor. */
static void read_text(Page *page, Span text) {
    while (page_has_more(page) && page_peek(page, 0) != '<' && page_peek(page, 0) != '&')
        page_take_checked(page, &text, "Invalid char in CDATA 0x%X\n");
    if (text.size == 0) return;
    if (areBlanks(page, text.start, text.size) <= 0) add_text(page, text);
    else if (page->keepBlanks) page->sax->characters(page, text.start, text.size);
}

/* A script or a style ends at any end tag, and under `recover` only at its own. */
static bool is_at_script_end(Page *page) {
    if (page_peek(page, 0) != '<' || page_peek(page, 1) != '/') return false;
    if (!(page->options & HTML_PARSE_RECOVER)) return IS_ASCII_LETTER(page_peek(page, 2));
    if (xmlStrncasecmp(page->input->cur + 2, page->name, xmlStrlen(page->name)) == 0) return true;
    page_error(page, XML_ERR_TAG_NAME_MISMATCH, "Element %s embeds close tag\n", page->name);
    return false;
}

/* A script that starts with a tag which would close it, as <style><body> does, is closed. */
static bool close_script_early(Page *page) {
    if (page_is_older(page) && is_in(page, "script")) return false;
    const xmlParserInput before = *page->input;
    const xmlChar *script = page->name, *tag = page_accept(page, "<") ? page_tag_name(page) : NULL;
    *page->input = before;
    htmlAutoClose(page, tag);
    return page->name != script;
}

static void read_script(Page *page) {
    if (close_script_early(page)) return;
    Span text = span_here(page);
    while (page_has_more(page) && !is_at_script_end(page))
        page_take_checked(page, &text, "Invalid char in CDATA 0x%X\n");
    if (text.size) xmlSAX2CDataBlock(page, text.start, text.size);
}

/* A "<" that starts no name takes all up to ">" with it, unless `recover` can tell it for text. */
static void read_tag(Page *page) {
    Span text = span_here(page);
    span_take(&text, page);
    if (page_start_tag(page)) return;
    page_error(page, XML_ERR_NAME_REQUIRED, "htmlParseStartTag: invalid element name\n", NULL);
    xmlChar byte = page_peek(page, 0);
    bool is_text = IS_BLANK_CH(byte) || IS_ASCII_DIGIT(byte) || (byte >= '<' && byte <= '>');
    if (is_text && page->options & HTML_PARSE_RECOVER) read_text(page, text);
    else page_skip_tag(page);
}

/* A document that starts with an element has the later elements of the top inside that one. */
static void gather_top(xmlDoc *doc) {
    xmlNode *first = doc->children;
    if (!first || first->type != XML_ELEMENT_NODE) return;
    for (xmlNode *node = first->next, *next; node; node = next) {
        next = node->next;
        if (node->type != XML_ELEMENT_NODE) continue;
        xmlUnlinkNode(node);
        xmlAddChild(first, node);
    }
}

static void read_content(Page *page) {
    if (page_peek(page, 0) == '<' && page_accept(page, "</")) return page_end_tag(page);
    if (is_in(page, "script") || is_in(page, "style")) return read_script(page);
    if (page_peek(page, 0) == '<' && page_is_at(page, "<!DOCTYPE")) {
        page_error(page, XML_HTML_STRUCURE_ERROR, "Misplaced %s declaration\n", BAD_CAST "DOCTYPE");
        gather_top(page->myDoc);
        page_doctype(page);
    }
    Span text = span_here(page);
    xmlChar byte = page_peek(page, 0);
    if (byte == '<') {
        if (!page_comment(page) && !page_instruction(page)) read_tag(page);
    } else if (byte == '&') {
        if (page_take_reference(page, &text)) add_text(page, text);
    } else if (byte) {
        read_text(page, text);
    }
}

static void read_prolog(Page *page) {
    do page_skip_blanks(page);
    while (!page->disableSAX && (page_comment(page) || page_instruction(page)));
}

/* A NUL where a tag or text should start ends the page. */
static int read_page(Page *page) {
    page->sax->startDocument(page);
    if (!page->myDoc) return -1;
    page_skip_blanks(page);
    if (!page_peek(page, 0)) page_error(page, XML_ERR_DOCUMENT_EMPTY, "Document is empty\n", NULL);
    read_prolog(page);
    if (page_doctype(page)) read_prolog(page);
    while (page_peek(page, 0) && !page->disableSAX) read_content(page);
    htmlAutoCloseOnEnd(page);
    gather_top(page->myDoc);
    page->sax->endDocument(page);
    return 0;
}

static int read_older_page(Page *page) {
    page->options |= HTML_PARSE_LIKE_2_9_8;
    return read_page(page);
}

/* As html_parse, under libxml2's `options`. The document may have no root. */
XW_EXPORT xmlDoc *compat_parse_html(const char *url, xmlChar *data, size_t size,
                                    const xmlChar *encoding, int options, int most_depth,
                                    size_t most_bytes) {
    int (*read)(Page *) = options & HTML_PARSE_LIKE_2_9_8 ? read_older_page : read_page;
    return html_build(input_as_is(url, data, size), encoding,
                      (HtmlSettings){HTML_UNROOTED, options, most_depth, most_bytes, read});
}
