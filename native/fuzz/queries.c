/* One use of a tree that leaves it as it is. */
#include "fuzz/script.h"
#include "output/output.h"
#include EXPORTS

enum { FIRST_EXPRESSION = 3, XPATH_STEPS = 20000 };

/* As decodeLong. */
static void widen(const Output *out) {
    size_t size = (size_t) (out->at - out->start);
    uint16_t *units = run.is_out_of_memory ? NULL : memory_allocate(size * sizeof *units);
    if (units) CHECK(utf16_from_utf8((const uint8_t *) out->start, size, units) <= size);
    memory_free(units);
}

static void serialize(Script *script, xmlNode *top) {
    static uint8_t latin1[0x10000 / 8];
    memset(latin1, 0xFF, 0x100 / 8);
    /* So wide that a small tree fills several chunks. */
    static xmlChar wide_indent[6000];
    memset(wide_indent, ' ', sizeof wide_indent - 1);
    size_t how = choose(script, 256);
    const xmlChar *indent = !(how & 4) ? NULL : how < 240 ? BAD_CAST "  " : wide_indent;
    Cursor *cursor = memory_zeroed((size_t) C(CURSOR_SIZE));
    for (bool has_more = cursor; has_more;) {
        Output *out = output_new(how & 1 ? "\r\n" : "\n", how & 2 ? latin1 : NULL);
        if (!out) break;
        has_more = serializer_write(out, cursor, top, indent, BAD_CAST "UTF-8", how & 8) &&
                   !out->fault && !run.is_out_of_memory;
        touch(out->subject);
        widen(out);
        output_free(out);
    }
    memory_free(cursor);
}

static void canonicalize(Script *script, xmlNode *top) {
    const int modes[] = {C(CANONICAL_1_0), C(CANONICAL_1_1), C(CANONICAL_EXCLUSIVE)};
    size_t how = choose(script, 8);
    Output *out = is_element(top) || is_document(top) ? output_new("\n", NULL) : NULL;
    if (!out) return;
    char inclusive[] = "p  ";
    canonical_write_bases(out, top);
    canonical_write(out, top, CHOOSE(script, modes), how & 1, how & 2 ? inclusive : "",
                    how & 4 ? BAD_CAST "base" : NULL);
    if (!run.is_out_of_memory) touch(out->subject);
    output_free(out);
}

static void read_result(xmlXPathObject *result) {
    const xmlNodeSet *set = result && !run.is_out_of_memory ? result->nodesetval : NULL;
    for (int i = 0; set && i < set->nodeNr; i++) {
        const xmlNode *node = set->nodeTab[i];
        if (node->type == XML_NAMESPACE_DECL) touch(((const xmlNs *) node)->href);
        else touch(node->name);
    }
    if (result) touch(result->stringval), xpath_result_number(result);
    xpath_result_free(result);
}

static xmlXPathObject *value_of(xmlXPathContext *context, xmlXPathCompExpr *compiled,
                                xmlNode *node) {
    xpath_prepare(context, XPATH_STEPS, false);
    xpath_set_variable(context, BAD_CAST "s", XPATH_STRING, BAD_CAST "x", 0);
    xpath_set_variable(context, BAD_CAST "n", XPATH_NUMBER, NULL, 2);
    return xpath_run(context, compiled, node, top_of(node));
}

static void check_same(const xmlXPathObject *a, const xmlXPathObject *b) {
    CHECK(a->type == b->type && xmlStrEqual(a->stringval, b->stringval));
    if (a->type == XPATH_NUMBER) CHECK(memcmp(&a->floatval, &b->floatval, sizeof(double)) == 0);
    if (a->type == XPATH_BOOLEAN) CHECK(a->boolval == b->boolval);
    int count = xmlXPathNodeSetGetLength(a->nodesetval);
    CHECK(count == xmlXPathNodeSetGetLength(b->nodesetval));
    for (int i = 0; i < count; i++) {
        const xmlNode *one = a->nodesetval->nodeTab[i], *other = b->nodesetval->nodeTab[i];
        /* Each result has its own copies of namespace nodes. */
        CHECK(one == other || (one->type == XML_NAMESPACE_DECL && other->type == one->type));
    }
}

/* A tree that has an outline gives the same value without it. */
static void evaluate(xmlXPathContext *context, const xmlChar *expression, xmlNode *node,
                     bool has_default) {
    xpath_set_namespace(context, BAD_CAST "p", BAD_CAST "u:p");
    if (has_default) xpath_set_namespace(context, NULL, BAD_CAST "u:q");
    xmlXPathCompExpr *compiled = xpath_compile(context, expression);
    xmlXPathObject *value = compiled ? value_of(context, compiled, node) : NULL;
    if (value && document_outline(node->doc)) {
        Storage *storage = document_storage(node->doc);
        storage->all_in_arena = false;
        xmlXPathObject *plain = value_of(context, compiled, node);
        storage->all_in_arena = true;
        if (plain && !run.is_out_of_memory) check_same(value, plain);
        xpath_result_free(plain);
    }
    read_result(value);
    xpath_free(compiled);
}

void select_nodes(Script *script, xmlNode *node) {
    size_t how = choose(script, 4);
    xmlChar *expression =
        copy_part(run.parts[FIRST_EXPRESSION + choose(script, MOST_PARTS - FIRST_EXPRESSION)]);
    xmlXPathContext *context = expression ? xpath_context_new(XPATH_STEPS) : NULL;
    if (context && how == 3) {
        read_result(xinclude_point(context, node->doc, expression));
    } else if (context && node->type != XML_DTD_NODE) {
        evaluate(context, expression, node, how == 2);
    }
    xpath_context_free(context);
    memory_free(expression);
}

static void validate(Script *script, xmlNode *node) {
    (void) script;
    Sink *validator = is_element(node) || is_document(node) ? dtd_validator_new(NULL) : NULL;
    if (validator) replay_tree(node, validator);
    sink_free(validator);
}

static void inspect(Script *script, xmlNode *node) {
    (void) script;
    const xmlDtd *doctype = node->doc->intSubset;
    if (node->type != XML_ATTRIBUTE_NODE) references_find_stray(node, doctype);
    if (node->type == XML_ENTITY_REF_NODE) reference_entity(node);
    if (doctype) memory_free(doctype_notations(doctype));
    if (node->type == XML_DTD_NODE) return memory_free(compat_save(node, 0, BAD_CAST "UTF-8"));
    memory_free(compat_path(node));
    if (!is_element(node)) return;
    memory_free(compat_text(node));
    xinclude_next(node, node->children);
    touch(tree_url(node));
    if (doctype_declares_attributes(node->doc))
        touch(doctype_default(node->doc, node->name, NULL, BAD_CAST "b"));
}

void query(Script *script, xmlNode *node) {
    static void (*const queries[])(Script *, xmlNode *) = {
        serialize, canonicalize, select_nodes, select_nodes, validate, inspect,
    };
    CHOOSE(script, queries)(script, node);
}
