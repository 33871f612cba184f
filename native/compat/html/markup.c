/* Comments, processing instructions and the DOCTYPE. What the page ends within is dropped. */
#include <libxml/SAX2.h>

#include "compat/html/page.h"
#include "core/memory.h"

/* The span must end before the cursor. */
static const xmlChar *as_string(Span span) {
    span.start[span.size] = 0;
    return span.start;
}

bool page_comment(Page *page) {
    if (!page_accept(page, "<!--")) return false;
    Span text = span_here(page);
    while (page_has_more(page)) {
        bool is_dash = page_peek(page, 0) == '-';
        bool ends_badly = is_dash && !page_is_older(page) && page_is_at(page, "--!>");
        if (ends_badly || (is_dash && page_is_at(page, "-->"))) {
            page_accept(page, "--");
            if (ends_badly)
                page_error(page, XML_ERR_COMMENT_NOT_FINISHED,
                           "Comment incorrectly closed by '--!>'", NULL);
            page_skip_tag(page);
            page->sax->comment(page, as_string(text));
            return true;
        }
        page_take_checked(page, &text, "Invalid char in comment 0x%X\n");
    }
    /* The message quotes it without its last two characters. */
    for (int left = 2; left && text.size;) left -= (text.start[--text.size] & 0xc0) != 0x80;
    page_error(page, XML_ERR_COMMENT_NOT_FINISHED, "Comment not terminated \n<!--%.50s\n",
               as_string(text));
    return true;
}

/* It ends at ">", so the data of <?a b?> is "b?". */
bool page_instruction(Page *page) {
    if (!page_accept(page, "<?")) return false;
    const xmlChar *target = page_xml_name(page);
    if (!target) {
        page_error(page, XML_ERR_PI_NOT_STARTED, "PI is not started correctly", NULL);
        return true;
    }
    bool has_data = page_peek(page, 0) != '>';
    if (has_data && !page_skip_blanks(page))
        page_error(page, XML_ERR_SPACE_REQUIRED, "ParsePI: PI %s space expected\n", target);
    Span data = span_here(page);
    while (page_has_more(page) && page_peek(page, 0) != '>')
        page_take_checked(page, &data, "Invalid char in processing instruction 0x%X\n");
    if (page_accept(page, ">"))
        xmlSAX2ProcessingInstruction(page, target, has_data ? as_string(data) : NULL);
    else page_error(page, XML_ERR_PI_NOT_FINISHED, "ParsePI: PI %s never end ...\n", target);
    return true;
}

static bool is_at_quote(const Page *page) {
    return page_peek(page, 0) == '"' || page_peek(page, 0) == '\'';
}

/* Returns NULL for one that is faulty. */
static const xmlChar *read_identifier(Page *page, bool is_public) {
    const xmlChar *kind = BAD_CAST(is_public ? "Pubid" : "System");
    if (!is_at_quote(page)) {
        page_error(page, XML_ERR_LITERAL_NOT_STARTED, "%sLiteral \" or ' expected\n", kind);
        return NULL;
    }
    xmlChar quote = page_next(page);
    Span text = span_here(page);
    bool is_sound = true;
    for (xmlChar byte; (byte = page_peek(page, 0)) && byte != quote; span_take(&text, page))
        is_sound &= is_public ? IS_PUBIDCHAR_CH(byte) != 0 : IS_CHAR_CH(byte) != 0;
    if (!page_peek(page, 0)) {
        page_error(page, XML_ERR_LITERAL_NOT_FINISHED, "Unfinished %sLiteral\n", kind);
        return NULL;
    }
    page_next(page);
    if (!is_sound) page_error(page, XML_ERR_INVALID_CHAR, "Invalid char in %sLiteral\n", kind);
    return is_sound ? as_string(text) : NULL;
}

static bool accept_keyword(Page *page, const char *keyword) {
    if (!page_accept(page, keyword)) return false;
    if (!page_skip_blanks(page))
        page_error(page, XML_ERR_SPACE_REQUIRED, "Space required after '%s'\n", BAD_CAST keyword);
    return true;
}

bool page_doctype(Page *page) {
    if (!page_accept(page, "<!DOCTYPE")) return false;
    page_skip_blanks(page);
    const xmlChar *name = page_xml_name(page), *public_id = NULL, *system_id = NULL;
    if (!name)
        page_error(page, XML_ERR_NAME_REQUIRED, "htmlParseDocTypeDecl : no DOCTYPE name !\n", NULL);
    page_skip_blanks(page);
    if (accept_keyword(page, "SYSTEM")) {
        if (!(system_id = read_identifier(page, false)))
            page_error(page, XML_ERR_URI_REQUIRED, "htmlParseExternalID: SYSTEM, no URI\n", NULL);
    } else if (accept_keyword(page, "PUBLIC")) {
        if (!(public_id = read_identifier(page, true)))
            page_error(page, XML_ERR_PUBID_REQUIRED,
                       "htmlParseExternalID: PUBLIC, no Public Identifier\n", NULL);
        page_skip_blanks(page);
        if (is_at_quote(page)) system_id = read_identifier(page, false);
    }
    page_skip_blanks(page);
    if (page_peek(page, 0) != '>')
        page_error(page, XML_ERR_DOCTYPE_NOT_FINISHED, "DOCTYPE improperly terminated\n", NULL);
    if (!page_is_older(page)) page_skip_tag(page);
    /* Whatever character is there stands for the ">". */
    else if (page_peek(page, 0)) do
            page_next(page);
        while ((page_peek(page, 0) & 0xc0) == 0x80);
    if (!page->myDoc->intSubset) xmlCreateIntSubset(page->myDoc, name, public_id, system_id);
    return true;
}
