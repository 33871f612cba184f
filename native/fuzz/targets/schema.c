/* Compiles part 1 with one of libxml2's validators, and validates the tree of part 0 against it. */
#include "fuzz/fuzz.h"
#include EXPORTS

/* The low two bits of MODE choose the language. */
enum { ONE_ELEMENT = 1 << 4 };

static int parser_flags(void) {
    return run.settings[PARSER_FLAGS] & (PARSE_EXTERNAL_DTD | PARSE_DEFAULT_ATTRIBUTES);
}

static xmlDoc *parse_instance(void) {
    job_start();
    return parse_tree(0, parser_flags() | (run.settings[PARSER_FLAGS] & PARSE_KEEP_REFERENCES),
                      NULL);
}

/* Takes `validator`. */
static void replay_to(Sink *validator) {
    xmlDoc *doc = validator ? parse_instance() : NULL;
    if (doc) {
        xmlNode *element = run.settings[MODE] & ONE_ELEMENT
                               ? xmlLastElementChild(xmlDocGetRootElement(doc))
                               : NULL;
        replay_tree(element ? element : (xmlNode *) doc, validator);
        check_tree((xmlNode *) doc);
    }
    sink_free(validator);
    document_free(doc);
}

static bool has_compiled(const void *schema) {
    return schema && run.errors == 0 && !run.is_out_of_memory;
}

static void use_xsd(void) {
    xmlSchema *schema = xsd_compile("1");
    if (has_compiled(schema)) replay_to(xsd_validator_new(schema));
    xsd_free(schema);
}

static void use_relaxng(void) {
    xmlRelaxNG *schema = relaxng_compile("1");
    if (has_compiled(schema)) replay_to(relaxng_validator_new(schema));
    relaxng_free(schema);
}

static void use_schematron(void) {
    xmlSchematron *schema = schematron_compile("1");
    xmlDoc *doc = has_compiled(schema) ? parse_instance() : NULL;
    if (doc) schematron_validate(schema, doc);
    document_free(doc);
    schematron_free(schema);
}

void fuzz_target(void) {
    static void (*const uses[])(void) = {use_xsd, use_relaxng, use_xsd, use_schematron};
    uses[run.settings[MODE] % COUNT(uses)]();
}
