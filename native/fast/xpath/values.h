/* The value of a plan as a C truth, number or string. After a failure, any value will do. */

/* `owned` is NULL where `text` is borrowed. */
typedef struct {
    const xmlChar *text;
    xmlChar *owned;
} String;

static bool plan_truth(xmlXPathParserContext *ctxt, Plan *plan, Focus focus);
static double plan_number(xmlXPathParserContext *ctxt, Plan *plan, Focus focus);
static String plan_string(xmlXPathParserContext *ctxt, Plan *plan, Focus focus);

static inline String borrowed(const xmlChar *text) {
    return (String){text ? text : BAD_CAST ""};
}

static String owned(xmlXPathParserContext *ctxt, xmlChar *text) {
    if (!text) xmlXPathPErrMemory(ctxt);
    else if (ctxt->context->opLimit && !ctxt->error) xmlXPathCheckOpLimit(ctxt, 1);
    return (String){text ? text : BAD_CAST "", text};
}

static inline void release(String string) {
    if (string.owned) memory_free(string.owned);
}

/* libxml2's value, or NULL. */
static xmlXPathObject *stock_value(xmlXPathParserContext *ctxt, const Plan *plan, Focus focus) {
    xmlXPathContext *context = ctxt->context;
    Focus outer = {context->node, context->proximityPosition, context->contextSize};
    context->node = focus.node;
    context->proximityPosition = focus.position;
    context->contextSize = focus.size;
    xmlXPathCompOpEval(ctxt, plan->op);
    context->node = outer.node;
    context->proximityPosition = outer.position;
    context->contextSize = outer.size;
    return ctxt->error ? NULL : xmlXPathValuePop(ctxt);
}

static String string_of(xmlXPathParserContext *ctxt, xmlNode *node) {
    if (!node) return borrowed(NULL);
    const xmlNode *leaf = node;
    if (node->type == XML_ELEMENT_NODE || node->type == XML_ATTRIBUTE_NODE) {
        if (!(leaf = node->children)) return borrowed(NULL);
        if (leaf->next) leaf = node;
    }
    if (leaf->type != XML_TEXT_NODE) return owned(ctxt, xmlXPathCastNodeToString(node));
    return borrowed(leaf->content);
}

/* Whoever reads a whole string pays for it. */
static inline size_t measure(xmlXPathParserContext *ctxt, String string) {
    size_t length = strlen((const char *) string.text);
    spend(ctxt, length / 32);
    return length;
}

/* Frees `string`. Up to 15 digits and a power of ten are exact, so their quotient is the nearest.
 */
static double number_of(xmlXPathParserContext *ctxt, String string) {
    double digits = 0, scale = 0;
    const xmlChar *at = string.text;
    for (; at - string.text < 15 && (IS_ASCII_DIGIT(*at) || (*at == '.' && !scale)); at++) {
        if (*at != '.') digits = digits * 10 + (*at - '0');
        scale = *at == '.' ? 1 : scale * 10;
    }
    if (*at || !IS_ASCII_DIGIT(*string.text)) {
        measure(ctxt, string);
        digits = xmlXPathStringEvalNumber(string.text);
    } else if (scale) {
        digits /= scale;
    }
    release(string);
    return digits;
}

static bool keep_first(xmlXPathParserContext *ctxt, xmlNode *node, void *first) {
    *(xmlNode **) first = node;
    return false;
}

static bool add_one(xmlXPathParserContext *ctxt, xmlNode *node, void *count) {
    return ++*(double *) count;
}

static bool add_value(xmlXPathParserContext *ctxt, xmlNode *node, void *sum) {
    *(double *) sum += number_of(ctxt, string_of(ctxt, node));
    return true;
}

static xmlNode *first_of(xmlXPathParserContext *ctxt, Plan *path, Focus focus) {
    xmlNode *first = NULL;
    walk_path(ctxt, path, focus.node, keep_first, &first);
    return first;
}

/* One side of a comparison, which waits for the other. */
typedef struct {
    const xmlXPathStepOp *op;
    bool is_left, holds;
    const xmlChar *text; /* NULL where numbers are compared */
    double number;
} Comparison;

/* For equality, `value` is set for "=". Otherwise it is for "less", and `value2` for a strict one.
 */
static bool compare_numbers(const xmlXPathStepOp *op, double left, double right) {
    if (op->op == XPATH_OP_EQUAL) return (left == right) == (op->value != 0);
    return (op->value ? left < right : left > right) || (!op->value2 && left == right);
}

/* Frees `other`. */
static bool compare_with(xmlXPathParserContext *ctxt, const Comparison *side, String other) {
    if (!side->text) {
        double number = number_of(ctxt, other);
        return side->is_left ? compare_numbers(side->op, side->number, number)
                             : compare_numbers(side->op, number, side->number);
    }
    size_t at = 0;
    while (side->text[at] == other.text[at] && other.text[at]) at++;
    bool is_equal = side->text[at] == other.text[at];
    spend(ctxt, at / 32);
    release(other);
    return is_equal == (side->op->value != 0);
}

static bool compare_node(xmlXPathParserContext *ctxt, xmlNode *node, void *data) {
    Comparison *side = data;
    return !(side->holds = compare_with(ctxt, side, string_of(ctxt, node)));
}

/* XPath 1.0, section 3.4. At most one side gives nodes. */
static bool compare(xmlXPathParserContext *ctxt, const Plan *plan, Focus focus) {
    Plan *left = plan->left, *right = plan->right;
    bool is_equality = plan->op->op == XPATH_OP_EQUAL;
    Plan *other = left->gives == GIVES_NODES ? left : right, *value = other == left ? right : left;
    bool has_nodes = other->gives == GIVES_NODES;
    if ((left->gives == GIVES_TRUTH || right->gives == GIVES_TRUTH) && (is_equality || has_nodes)) {
        bool first = plan_truth(ctxt, left, focus);
        return compare_numbers(plan->op, first, plan_truth(ctxt, right, focus));
    }
    bool is_textual = is_equality && value->gives == GIVES_STRING && other->gives != GIVES_NUMBER;
    if (!has_nodes && !is_textual) {
        double first = plan_number(ctxt, left, focus);
        return compare_numbers(plan->op, first, plan_number(ctxt, right, focus));
    }
    String text = is_textual ? plan_string(ctxt, value, focus) : (String){0};
    Comparison side = {plan->op, value == left, false, text.text};
    if (!is_textual) side.number = plan_number(ctxt, value, focus);
    if (has_nodes) walk_path(ctxt, other, focus.node, compare_node, &side);
    else side.holds = compare_with(ctxt, &side, plan_string(ctxt, other, focus));
    release(text);
    return side.holds;
}

static bool search(xmlXPathParserContext *ctxt, const Plan *plan, Focus focus) {
    String whole = plan_string(ctxt, plan->left, focus),
           part = plan_string(ctxt, plan->right, focus);
    size_t length = measure(ctxt, part);
    const char *text = (const char *) whole.text, *sought = (const char *) part.text;
    bool is_found = plan->action == DO_STARTS_WITH
                        ? strncmp(text, sought, length) == 0
                        : measure(ctxt, whole) >= length && strstr(text, sought);
    release(whole);
    release(part);
    return is_found;
}

static bool plan_truth(xmlXPathParserContext *ctxt, Plan *plan, Focus focus) {
    if (!spend(ctxt, 1)) return false;
    if (plan->action == DO_STOCK) {
        xmlXPathObject *value = stock_value(ctxt, plan, focus);
        bool truth = value && xmlXPathCastToBoolean(value);
        xmlXPathReleaseObject(ctxt->context, value);
        return truth;
    }
    if (plan->gives == GIVES_NUMBER) {
        double number = plan_number(ctxt, plan, focus);
        return number < 0 || number > 0;
    }
    if (plan->gives == GIVES_STRING) {
        String string = plan_string(ctxt, plan, focus);
        bool truth = *string.text;
        release(string);
        return truth;
    }
    switch (plan->action) {
    case DO_PATH:
        return first_of(ctxt, plan, focus);
    case DO_LITERAL:
        return plan->literal->boolval;
    case DO_AND:
        return plan_truth(ctxt, plan->left, focus) && plan_truth(ctxt, plan->right, focus);
    case DO_OR:
        return plan_truth(ctxt, plan->left, focus) || plan_truth(ctxt, plan->right, focus);
    case DO_NOT:
        return !plan_truth(ctxt, plan->left, focus);
    case DO_COMPARE:
        return compare(ctxt, plan, focus);
    case DO_CONVERT:
        return plan_truth(ctxt, plan->left, focus);
    default:
        return search(ctxt, plan, focus);
    }
}

/* As a predicate. */
static bool plan_holds(xmlXPathParserContext *ctxt, Plan *plan, Focus focus) {
    if (plan->gives != GIVES_NUMBER) return plan_truth(ctxt, plan, focus);
    return plan_number(ctxt, plan, focus) == focus.position;
}

/* `value` is 0 for minus, 1 for plus and 2 for a sign; or 0 for times, 1 for div and 2 for mod. */
static double calculate(xmlXPathParserContext *ctxt, const Plan *plan, Focus focus) {
    int which = plan->op->value;
    double left = plan_number(ctxt, plan->left, focus);
    if (!plan->right) return which == 2 ? -left : left;
    double right = plan_number(ctxt, plan->right, focus);
    if (plan->op->op == XPATH_OP_PLUS) return which ? left + right : left - right;
    return which == 0 ? left * right : which == 1 ? left / right : fmod(left, right);
}

static double plan_number(xmlXPathParserContext *ctxt, Plan *plan, Focus focus) {
    if (!spend(ctxt, 1)) return 0;
    if (plan->gives == GIVES_TRUTH) return plan_truth(ctxt, plan, focus);
    if (plan->gives != GIVES_NUMBER) return number_of(ctxt, plan_string(ctxt, plan, focus));
    double number = 0;
    switch (plan->action) {
    case DO_LITERAL:
        return plan->literal->floatval;
    case DO_ARITHMETIC:
        return calculate(ctxt, plan, focus);
    case DO_CONVERT:
        return plan_number(ctxt, plan->left, focus);
    case DO_POSITION:
        return focus.position;
    case DO_LAST:
        return focus.size;
    case DO_COUNT:
    case DO_SUM:
        walk_path(ctxt, plan->left, focus.node, plan->action == DO_SUM ? add_value : add_one,
                  &number);
        return number;
    case DO_LENGTH: {
        String string = plan_string(ctxt, plan->left, focus);
        size_t characters = 0;
        for (size_t at = measure(ctxt, string); at-- > 0;)
            characters += (string.text[at] & 0xC0) != 0x80;
        release(string);
        return characters;
    }
    default: {
        xmlXPathObject *value = stock_value(ctxt, plan, focus);
        if (value) number = value->floatval;
        xmlXPathReleaseObject(ctxt->context, value);
        return number;
    }
    }
}

static String name_of(xmlXPathParserContext *ctxt, Action action, const xmlNode *node) {
    bool has_namespace = node && node->type <= XML_ATTRIBUTE_NODE && node->ns;
    if (action == DO_NAMESPACE_URI) return borrowed(has_namespace ? node->ns->href : NULL);
    if (!node || (node->type > XML_ATTRIBUTE_NODE && node->type != XML_PI_NODE))
        return borrowed(NULL);
    if (action == DO_LOCAL_NAME || !has_namespace || !node->ns->prefix) return borrowed(node->name);
    return owned(ctxt, xmlBuildQName(node->name, node->ns->prefix, NULL, 0));
}

static String plan_string(xmlXPathParserContext *ctxt, Plan *plan, Focus focus) {
    if (!spend(ctxt, 1)) return borrowed(NULL);
    if (plan->gives == GIVES_TRUTH)
        return borrowed(BAD_CAST(plan_truth(ctxt, plan, focus) ? "true" : "false"));
    if (plan->gives == GIVES_NUMBER)
        return owned(ctxt, xmlXPathCastNumberToString(plan_number(ctxt, plan, focus)));
    switch (plan->action) {
    case DO_PATH:
        return string_of(ctxt, first_of(ctxt, plan, focus));
    case DO_LITERAL:
        return borrowed(plan->literal->stringval);
    case DO_CONVERT:
        return plan_string(ctxt, plan->left, focus);
    case DO_STOCK: {
        xmlXPathObject *value = stock_value(ctxt, plan, focus);
        String string = value ? owned(ctxt, xmlXPathCastToString(value)) : borrowed(NULL);
        xmlXPathReleaseObject(ctxt->context, value);
        return string;
    }
    default:
        return name_of(ctxt, plan->action, first_of(ctxt, plan->left, focus));
    }
}
