/* The loop over a page, and its text. */
#include "compat/html/page.h"

#include <libxml/SAX2.h>
#include <string.h>

#include "output/html_parser.h"
#include "parse/input.h"

XW_NAMED(HTML_PARSE_LIKE_2_9_8);

/* Text goes into the tree in pieces of this many bytes, each of which may count as blank. */
enum { PIECE_SIZE = 1000 };

static bool is_in(const Page *page, const char *name) {
    return xmlStrEqual(page->parser->name, BAD_CAST name);
}

/* Text that stands outside the body, or outside any element, starts a paragraph. */
static void add_text(Page *page, const xmlChar *text) {
    if (!page->parser->name || is_in(page, "html") || is_in(page, "head")) {
        const xmlChar *p = BAD_CAST "p";
        htmlAutoClose(page->parser, p);
        htmlCheckImplied(page->parser, p);
        if (htmlnamePush(page->parser, p) >= 0)
            page->parser->sax->startElement(page->parser, p, NULL);
    }
    page->parser->sax->characters(page->parser, text, (int) strlen((const char *) text));
}

static void add_piece(Page *page) {
    int size = (int) page->text.count;
    const xmlChar *text = page_take_text(page);
    if (page->is_muted || !*text) return;
    if (areBlanks(page->parser, text, size) <= 0) add_text(page, text);
    else if (page->parser->keepBlanks) page->parser->sax->characters(page->parser, text, size);
}

static bool ends_text(Letter letter) {
    return letter.code == 0 || letter.code == '<' || letter.code == '&';
}

/* Reads on from what `text` holds. Returns false if the first letter ends it. */
static bool read_text(Page *page) {
    Letter letter = page_letter(page);
    bool has_any = !ends_text(letter);
    while (!ends_text(letter)) {
        page_keep(page, letter, "Invalid char in CDATA 0x%X\n");
        if (page->text.count >= PIECE_SIZE) add_piece(page);
        page_pass(page, letter.size);
        page_keep_plain(page, '<', PIECE_SIZE - 1);
        letter = page_later_letter(page);
    }
    if (page->text.count) add_piece(page);
    else if (!letter.code) page_give_up(page);
    return has_any;
}

/* A script or a style ends at any end tag, and under `recover` only at its own. */
static bool is_at_script_end(Page *page) {
    if (page_peek(page, 0) != '<' || page_peek(page, 1) != '/') return false;
    if (!page->recovers) return IS_ASCII_LETTER(page_peek(page, 2));
    if (!page->parser->name || xmlStrncasecmp(page->input->cur + 2, page->parser->name,
                                              xmlStrlen(page->parser->name)) == 0)
        return true;
    page_error(page, XML_ERR_TAG_NAME_MISMATCH, "Element %s embeds close tag\n",
               page->parser->name);
    return false;
}

/* A script that starts with a tag which would close it, as <style><body> does, is closed. */
static bool close_script_early(Page *page) {
    if (page->is_older && is_in(page, "script")) return false;
    const xmlParserInput before = *page->input;
    const xmlChar *script = page->parser->name,
                  *tag = page_accept(page, "<") ? page_tag_name(page) : NULL;
    *page->input = before;
    htmlAutoClose(page->parser, tag);
    page->is_lost_in_script = !page->parser->name;
    return page->parser->name != script;
}

static void add_script(Page *page) {
    const xmlChar *text = page_take_text(page);
    if (*text) xmlSAX2CDataBlock(page->parser, text, (int) strlen((const char *) text));
}

static void read_script(Page *page) {
    if (close_script_early(page)) return;
    const char *refusal = "Invalid char in CDATA 0x%X\n";
    Letter letter = page_letter(page);
    /* 2.9.8 stops at a control character, and takes all else. */
    for (; letter.code >= ' ' || !page_breaks_at(page, letter.code); letter = page_letter(page)) {
        if (is_at_script_end(page)) break;
        if (page->is_older && letter.size > 1) page_keep_code(page, letter.code);
        else page_keep(page, letter, refusal);
        if (page->text.count >= PIECE_SIZE) add_script(page);
        page_pass(page, letter.size);
        page_keep_plain(page, '<', PIECE_SIZE - 1);
    }
    if (page->is_older && !IS_CHAR_CH(letter.code)) {
        page_refuse(page, refusal, letter.code);
        page_next(page);
    }
    if (page->is_muted) page->text.count = 0;
    add_script(page);
}

/* A "<" that starts no name takes all up to ">" with it, unless `recover` can tell it for text. */
static void read_tag(Page *page) {
    page_pass(page, 1);
    if (page_start_tag(page)) return;
    page_error(page, XML_ERR_NAME_REQUIRED, "htmlParseStartTag: invalid element name\n", NULL);
    xmlChar byte = page_peek(page, 0);
    bool is_text = IS_BLANK_CH(byte) || IS_ASCII_DIGIT(byte) || (byte >= '<' && byte <= '>');
    if (is_text && page->recovers) {
        page_keep_byte(page, '<');
        return (void) read_text(page);
    }
    while (!page_breaks_at(page, page_peek(page, 0)) && page_peek(page, 0) != '>') page_next(page);
    page_accept(page, ">");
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
    if (is_in(page, "script") || is_in(page, "style") || page->is_lost_in_script)
        return read_script(page);
    bool is_doctype = page_peek(page, 0) == '<' && page_is_at(page, "<!DOCTYPE");
    if (is_doctype) {
        page_error(page, XML_HTML_STRUCURE_ERROR, "Misplaced %s declaration\n", BAD_CAST "DOCTYPE");
        gather_top(page->parser->myDoc);
        page_doctype(page);
    }
    xmlChar byte = page_peek(page, 0);
    if (byte == '<') {
        if (!page_comment(page) && !page_instruction(page)) read_tag(page);
    } else if (byte == '&') {
        if (page_keep_reference(page)) add_text(page, page_take_text(page));
    } else if (byte && !read_text(page) && page->is_older && !is_doctype) {
        /* 2.9.8 is stuck at a "<" that is spelt in several bytes, or at a faulty byte near the end.
         */
        if (page->parser->node)
            page_error(page, XML_ERR_INTERNAL_ERROR, "detected an error in element content\n",
                       NULL);
        page_give_up(page);
    }
}

static void read_prolog(Page *page) {
    do page_skip_blanks(page);
    while (!page->parser->disableSAX && (page_comment(page) || page_instruction(page)));
}

/* A NUL where a tag or text should start ends the page. */
static void read_page(Page *page) {
    page->parser->sax->startDocument(page->parser);
    xmlDoc *doc = page->parser->myDoc;
    if (!doc) return;
    page_skip_blanks(page);
    if (!page_peek(page, 0)) page_error(page, XML_ERR_DOCUMENT_EMPTY, "Document is empty\n", NULL);
    read_prolog(page);
    if (page_doctype(page)) read_prolog(page);
    while (page_peek(page, 0) && !page->parser->disableSAX) read_content(page);
    htmlAutoCloseOnEnd(page->parser);
    gather_top(doc);
    page->parser->sax->endDocument(page->parser);
    if (page->needs_mending) page_mend_tree(page);
    memory_free((xmlChar *) doc->encoding);
    doc->encoding = page->label
                        ? xmlStrdup(page_mended(page, page->label, (size_t) xmlStrlen(page->label)))
                        : NULL;
}

static void read_input(htmlParserCtxt *parser, const HtmlSettings *settings) {
    Page page = {parser, parser->input, .is_older = settings->options & HTML_PARSE_LIKE_2_9_8,
                 .recovers = settings->options & HTML_PARSE_RECOVER,
                 .ignores_meta = settings->options & HTML_PARSE_IGNORE_ENC};
    page_choose_charset(&page, settings->encoding);
    if (!page.is_given_up) read_page(&page);
    page.input->base = page.input->cur = page.input->end = BAD_CAST "";
    memory_free(page.converted);
    memory_free(page.label);
    memory_free(page.text.items);
    xmlHashFree(page.ids, NULL);
}

/*
 * As html_parse, under libxml2's `options`, but `data` is not decoded yet, and `encoding` is the
 * caller's word on it. The document may have no root, and is NULL for an encoding that is refused.
 */
XW_EXPORT xmlDoc *compat_parse_html(const char *url, xmlChar *data, size_t size,
                                    const xmlChar *encoding, int options, int most_depth,
                                    size_t most_bytes) {
    return html_build(
        input_as_is(url, data, size),
        (HtmlSettings){HTML_UNROOTED, options, most_depth, most_bytes, encoding, read_input});
}
