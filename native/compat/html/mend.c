/*
 * The bindings keep bytes that are not UTF-8 in the tree, and JavaScript reads them as U+FFFD. Our
 * trees are always valid, so they get that character.
 */
#include <string.h>

#include "compat/html/page.h"
#include "core/document.h"

/* The bytes of the character at `at`. Negative for the longest start of one that is not whole. */
static int measure(const xmlChar *at, const xmlChar *end) {
    if (*at < 0x80) return 1;
    if (*at < 0xc2 || *at > 0xf4) return -1;
    int size = *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
    xmlChar low = *at == 0xe0 ? 0xa0 : *at == 0xf0 ? 0x90 : 0x80;
    xmlChar high = *at == 0xed ? 0x9f : *at == 0xf4 ? 0x8f : 0xbf;
    for (int i = 1; i < size; i++, low = 0x80, high = 0xbf)
        if (at + i == end || at[i] < low || at[i] > high) return -i;
    return size;
}

/* Adds the mended bytes to `text`, and returns whether any needed it. */
static bool keep_mended(Page *page, const xmlChar *at, size_t size) {
    bool has_fault = false;
    for (const xmlChar *end = at + size; at < end;) {
        int length = measure(at, end);
        has_fault |= length < 0;
        if (length < 0) page_keep_code(page, 0xfffd), at -= length;
        while (length-- > 0) page_keep_byte(page, *at++);
    }
    return has_fault;
}

const xmlChar *page_mended(Page *page, const xmlChar *start, size_t size) {
    keep_mended(page, start, size);
    return xmlDictLookup(page->parser->dict, page_take_text(page), -1);
}

static void mend_content(Page *page, xmlNode *node) {
    if (!node || !node->content) return;
    bool has_fault = keep_mended(page, node->content, strlen((char *) node->content));
    const xmlChar *mended = page_take_text(page);
    if (has_fault) xmlNodeSetContent(node, mended);
}

void page_mend_tree(Page *page) {
    xmlNode *top = (xmlNode *) page->parser->myDoc;
    for (xmlNode *node = top; (node = node_following(node, top));) {
        if (node->type == XML_ELEMENT_NODE)
            for (xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
                mend_content(page, attribute->children);
        else if (node->type != XML_DTD_NODE) mend_content(page, node);
    }
}
