/* Comments, processing instructions and the DOCTYPE. What the page ends within is dropped. */
#include <libxml/SAX2.h>

#include "compat/html/page.h"

static const xmlChar *mended_name(Page *page) {
    const xmlChar *name = page_xml_name(page);
    return name ? page_mended(page, name, (size_t) xmlStrlen(name)) : NULL;
}

/* It keeps a letter once it has seen the two after it. Returns whether the cursor is at its ">". */
static bool read_comment(Page *page) {
    Letter seen[3];
    for (int i = 0; i < 3; i++) {
        if (i) page_pass(page, seen[i - 1].size);
        seen[i] = page_letter(page);
        if (page_breaks_at(page, seen[i].code)) return false;
    }
    do {
        bool has_dashes = seen[0].code == '-' && seen[1].code == '-';
        if (has_dashes && seen[2].code == '>') return true;
        page_pass(page, seen[2].size);
        Letter next = page_later_letter(page);
        if (has_dashes && seen[2].code == '!' && next.code == '>' && !page->is_older) {
            page_error(page, XML_ERR_COMMENT_NOT_FINISHED, "Comment incorrectly closed by '--!>'",
                       NULL);
            return true;
        }
        page_keep(page, seen[0], "Invalid char in comment 0x%X\n");
        seen[0] = seen[1], seen[1] = seen[2], seen[2] = next;
    } while (!page_breaks_at(page, seen[2].code));
    return false;
}

bool page_comment(Page *page) {
    if (!page_accept(page, "<!--")) return false;
    bool is_closed = read_comment(page);
    const xmlChar *text = page_take_text(page);
    if (is_closed) page_next(page);
    else
        page_error(page, XML_ERR_COMMENT_NOT_FINISHED, "Comment not terminated \n<!--%.50s\n",
                   text);
    if (is_closed && !page->is_muted) page->parser->sax->comment(page->parser, text);
    return true;
}

/* It ends at ">", so the data of <?a b?> is "b?". */
bool page_instruction(Page *page) {
    if (!page_accept(page, "<?")) return false;
    const xmlChar *target = mended_name(page);
    if (!target) {
        page_error(page, XML_ERR_PI_NOT_STARTED, "PI is not started correctly", NULL);
        return true;
    }
    bool has_data = page_peek(page, 0) != '>';
    if (has_data && !page_skip_blanks(page))
        page_error(page, XML_ERR_SPACE_REQUIRED, "ParsePI: PI %s space expected\n", target);
    Letter letter = page_letter(page);
    for (; letter.code != '>' && !page_breaks_at(page, letter.code);
         letter = page_later_letter(page)) {
        page_keep(page, letter, "Invalid char in processing instruction 0x%X\n");
        page_pass(page, letter.size);
    }
    const xmlChar *data = page_take_text(page);
    if (letter.code != '>') {
        page_error(page, XML_ERR_PI_NOT_FINISHED, "ParsePI: PI %s never end ...\n", target);
        return true;
    }
    page_pass(page, 1);
    if (!page->is_muted) xmlSAX2ProcessingInstruction(page->parser, target, has_data ? data : NULL);
    return true;
}

static bool is_at_quote(const Page *page) {
    return page_peek(page, 0) == '"' || page_peek(page, 0) == '\'';
}

/* Returns NULL for one that is faulty. */
static const xmlChar *read_identifier(Page *page, bool is_public) {
    if (!is_at_quote(page)) {
        page_error(page, XML_ERR_LITERAL_NOT_STARTED,
                   is_public        ? "PubidLiteral \" or ' expected\n"
                   : page->is_older ? " or ' expected\n"
                                    : "SystemLiteral \" or ' expected\n",
                   NULL);
        return NULL;
    }
    xmlChar quote = page_peek(page, 0);
    page_pass(page, 1);
    const xmlChar *start = page->input->cur;
    /* It counts characters, and takes that many bytes. */
    size_t size = 0;
    bool is_sound = true;
    for (xmlChar byte; (byte = page_peek(page, 0)) && byte != quote; page_next(page), size++) {
        if (is_public ? IS_PUBIDCHAR_CH(byte) : IS_CHAR_CH(byte)) continue;
        if (page->is_older) break;
        is_sound = false;
        page_refuse(page,
                    is_public ? "Invalid char in PubidLiteral 0x%X\n"
                              : "Invalid char in SystemLiteral 0x%X\n",
                    byte);
    }
    /* 2.9.12 takes no public identifier in single quotes. */
    if (page_peek(page, 0) != (is_public && !page->is_older ? '"' : quote)) {
        page_error(page, XML_ERR_LITERAL_NOT_FINISHED,
                   is_public ? "Unfinished PubidLiteral\n" : "Unfinished SystemLiteral\n", NULL);
        return NULL;
    }
    page_pass(page, 1);
    return is_sound ? page_mended(page, start, size) : NULL;
}

static bool accept_keyword(Page *page, const char *keyword) {
    if (!page_accept(page, keyword)) return false;
    if (!page_skip_blanks(page))
        page_report(page, (xmlError){.code = XML_ERR_SPACE_REQUIRED}, "Space required after '%s'\n",
                    keyword);
    return true;
}

bool page_doctype(Page *page) {
    if (!page_accept(page, "<!DOCTYPE")) return false;
    page_skip_blanks(page);
    const xmlChar *name = mended_name(page), *public_id = NULL, *system_id = NULL;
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
    /* In 2.9.8, whatever character is there stands for the ">". */
    if (page->is_older) page_next(page);
    else page_skip_tag(page);
    xmlDoc *doc = page->parser->myDoc;
    if (!page->is_muted && !doc->intSubset) xmlCreateIntSubset(doc, name, public_id, system_id);
    return true;
}
