/*
 * Parses part 0 as XML or HTML, and then edits, copies, queries and saves it as the bytes of part 2
 * say. Part 1 may be its DTD, and the parts from 3 on are XPaths.
 */
#include "compat/html/page.h"
#include "fuzz/script.h"
#include "output/html_parser.h"
#include EXPORTS

enum { SCRIPT_PART = 2, FIRST_QUERIES = 3, MOST_STEPS = 40 };

/* Part 0 as the UTF-8 that src/encoding/html.ts would give: what is malformed becomes "?". */
static xmlChar *decode_html(void) {
    xmlChar *text = copy_part(run.parts[0]);
    for (size_t at = 0; text && at < run.parts[0].size;) {
        int length = (int) (run.parts[0].size - at), character = xmlGetUTF8Char(text + at, &length);
        if (character < 0) text[at++] = '?';
        else at += (size_t) length;
    }
    return text;
}

static xmlDoc *parse_html(int mode) {
    xmlChar *text = mode == HTML_UNROOTED ? copy_part(run.parts[0]) : decode_html();
    if (!text) return NULL;
    size_t size = run.parts[0].size;
    int depth = has_hardship(TIGHT_LIMITS) ? 4 : 200, options = run.settings[CHUNK] * 0x0101;
    if (options & HTML_PARSE_PEDANTIC) options |= HTML_PARSE_LIKE_2_9_8;
    xmlDoc *doc = mode == HTML_UNROOTED
                      ? compat_parse_html("0", text, size, NULL, options, depth, tree_limit())
                      : html_parse("0", text, size, NULL, mode, depth, tree_limit());
    if (!run.is_out_of_memory && !run.is_past_limit) return doc;
    document_free(doc);
    return NULL;
}

static void play(Script *script) {
    xmlNode *other = script->tops[1], *doctype = (xmlNode *) doctype_new(other->doc, BAD_CAST "a");
    if (doctype) tree_link(doctype, other, NULL);
    references_loosen((xmlDoc *) script->tops[0]);
    /* The first edit drops the outline. */
    for (int i = 0; i < FIRST_QUERIES; i++) {
        job_start();
        select_nodes(script, choose_node(script));
    }
    for (int step = 0; step < MOST_STEPS && script->rest.size > 0; step++) {
        job_start();
        xmlNode *node = choose_node(script);
        if (choose(script, 2)) edit(script, node);
        else query(script, node);
    }
    for (size_t i = 0; i < script->top_count; i++) check_tree(script->tops[i]);
}

void fuzz_target(void) {
    int mode = run.settings[MODE] % 8, flags = run.settings[PARSER_FLAGS] & ~PARSE_CACHED_DTD;
    xmlDoc *doc = mode <= HTML_UNROOTED ? parse_html(mode) : parse_tree(0, flags, NULL);
    xmlDoc *other = doc ? tree_new_document() : NULL;
    Script script = {{(xmlNode *) doc, (xmlNode *) other}, DOCUMENT_COUNT, run.parts[SCRIPT_PART]};
    if (other) play(&script);
    for (size_t i = DOCUMENT_COUNT; i < script.top_count; i++) document_free_node(script.tops[i]);
    document_free(other);
    document_free(doc);
}
