/*
 * A downward path as one walk over the tree. Each level knows the steps that its nodes may satisfy,
 * so nodes come in document order and once each, and a subtree that can satisfy none is left out.
 */

typedef struct {
    xmlNode *node;
    int position, size;
} Focus;

/* Returns whether the walk is to go on. */
typedef bool (*Visit)(xmlXPathParserContext *, xmlNode *, void *);

static bool plan_holds(xmlXPathParserContext *ctxt, Plan *plan, Focus focus);

typedef struct {
    Steps wanted;
    struct {
        int position, size; /* `size` is 0 until it is needed */
    } counters[MOST_COUNTERS];
} Level;

/* Returns false once the evaluation has failed, for this reason or another. */
static inline bool spend(xmlXPathParserContext *ctxt, unsigned long steps) {
    xmlXPathContext *context = ctxt->context;
    if (context->opLimit - context->opCount > steps) context->opCount += steps;
    else if (context->opLimit && !ctxt->error) xmlXPathCheckOpLimit(ctxt, steps);
    return !ctxt->error;
}

static inline bool same_text(const xmlChar *a, const xmlChar *b) {
    while (*a == *b && *a) a++, b++;
    return *a == *b;
}

/* Equal names are mostly one pointer, so a step remembers the last that it has matched. */
static inline bool has_name(Plan *step, const xmlNode *node) {
    const xmlChar *name = step->op->value5;
    if (step->op->value2 == NODE_TEST_NAME) {
        if (node->name != step->matched_name && !same_text(node->name, name)) return false;
        step->matched_name = node->name;
        if (!step->uri) return !node->ns || (node->type == XML_ATTRIBUTE_NODE && !node->ns->prefix);
    }
    if (!step->uri) return true;
    if (!node->ns ||
        (node->ns != step->matched_namespace && !xmlStrEqual(node->ns->href, step->uri)))
        return false;
    return step->matched_namespace = node->ns;
}

static bool has_kind(const xmlXPathStepOp *op, const xmlNode *node) {
    int type = node->type == XML_CDATA_SECTION_NODE ? XML_TEXT_NODE : node->type;
    if (op->value2 == NODE_TEST_PI)
        return type == XML_PI_NODE && (!op->value5 || xmlStrEqual(op->value5, node->name));
    if (op->value3 != NODE_TYPE_NODE) return type == op->value3;
    return type <= XML_TEXT_NODE || type == XML_PI_NODE || type == XML_COMMENT_NODE ||
           type == XML_DOCUMENT_NODE || type == XML_HTML_DOCUMENT_NODE;
}

static inline bool passes_test(Plan *step, const xmlNode *node, xmlElementType principal) {
    if (step->op->value2 < NODE_TEST_ALL) return has_kind(step->op, node);
    return node->type == principal && has_name(step, node);
}

/* Whether the node passes `predicate` and those before it. `level` counts for a positional one. */
static bool passes_predicates(xmlXPathParserContext *ctxt, Plan *step, const Plan *predicate,
                              xmlNode *node, Level *level) {
    if (predicate->left && !passes_predicates(ctxt, step, predicate->left, node, level))
        return false;
    Focus focus = {node, 1, 1};
    if (predicate == step->positional) {
        int *size = &level->counters[step->counter_count - 1].size;
        focus.position = ++level->counters[step->counter_count - 1].position;
        if ((predicate->right->uses & USES_SIZE) && *size == 0) {
            *size = focus.position;
            for (xmlNode *later = node->next; later && spend(ctxt, 1); later = later->next)
                *size += passes_test(step, later, XML_ELEMENT_NODE) &&
                         (!predicate->left ||
                          passes_predicates(ctxt, step, predicate->left, later, NULL));
        }
        focus.size = *size;
        const xmlXPathObject *only = predicate->right->literal;
        if (only && focus.position >= only->floatval)
            level->wanted &= ~((Steps) 1 << (step->step_count - 1));
    }
    return plan_holds(ctxt, predicate->right, focus);
}

static inline bool passes(xmlXPathParserContext *ctxt, Plan *step, xmlNode *node,
                          xmlElementType principal, Level *level) {
    return passes_test(step, node, principal) &&
           (!step->right || passes_predicates(ctxt, step, step->right, node, level));
}

typedef struct {
    xmlXPathParserContext *ctxt;
    const Plan *path;
    Plan *steps[MOST_STEPS];
    Visit visit;
    void *data;
} Walk;

enum { STOP = 1u << 31 };

/* `reached` has the steps for which `node` is a context. Returns those that go down, or STOP. */
static inline Steps arrive(const Walk *walk, xmlNode *node, Steps reached) {
    const Plan *path = walk->path;
    for (Steps left = path->to_self; left; left &= left - 1) {
        int i = __builtin_ctz(left);
        if ((reached >> i & 1) && passes(walk->ctxt, walk->steps[i], node, XML_ELEMENT_NODE, NULL))
            reached |= (Steps) 2 << i;
    }
    if (reached >> path->step_count && !walk->visit(walk->ctxt, node, walk->data)) return STOP;
    if ((reached & path->to_attributes) && node->type == XML_ELEMENT_NODE) {
        Plan *step = walk->steps[path->step_count - 1];
        for (xmlAttr *each = node->properties; each; each = each->next) {
            if (!spend(walk->ctxt, 1) ||
                (passes(walk->ctxt, step, (xmlNode *) each, XML_ATTRIBUTE_NODE, NULL) &&
                 !walk->visit(walk->ctxt, (xmlNode *) each, walk->data)))
                return STOP;
        }
    }
    return reached & path->to_children;
}

static void walk_below(const Walk *walk, xmlNode *top, Steps wanted) {
    enum { NEAR_LEVELS = 16 };
    xmlXPathParserContext *ctxt = walk->ctxt;
    const Plan *path = walk->path;
    const Plan *last = walk->steps[path->step_count - 1];
    bool needs_leaves =
        path->needs_leaves || (!path->to_attributes && last->op->value2 < NODE_TEST_ALL);
    Level near[NEAR_LEVELS], *levels = near, *level = near;
    size_t room = NEAR_LEVELS;
    *level = (Level){wanted};
    for (xmlNode *node = top->children; spend(ctxt, 1);) {
        if (node->type == XML_ELEMENT_NODE || needs_leaves) {
            Steps reached = 0, inherited = level->wanted & path->to_descendants;
            for (Steps left = level->wanted; left; left &= left - 1) {
                int i = __builtin_ctz(left);
                if (passes(ctxt, walk->steps[i], node, XML_ELEMENT_NODE, level))
                    reached |= (Steps) 2 << i;
            }
            wanted = inherited | (reached ? arrive(walk, node, reached) : 0);
            if (wanted & STOP) break;
            if (wanted && node->type == XML_ELEMENT_NODE && node->children) {
                if (++level == levels + room) {
                    Level *more = memory_allocate(2 * room * sizeof *more);
                    if (!more) {
                        xmlXPathPErrMemory(ctxt);
                        break;
                    }
                    level = (Level *) memcpy(more, levels, room * sizeof *more) + room;
                    if (levels != near) memory_free(levels);
                    levels = more;
                    room *= 2;
                }
                if (path->counter_count) *level = (Level){wanted};
                else level->wanted = wanted;
                node = node->children;
                continue;
            }
        }
        for (; level != levels && !(node->next && level->wanted); level--) node = node->parent;
        if (!level->wanted || !(node = node->next)) break;
    }
    if (levels != near) memory_free(levels);
}

/* Calls `visit` for each node of `path` from `node`, in document order. */
static void walk_path(xmlXPathParserContext *ctxt, Plan *path, xmlNode *node, Visit visit,
                      void *data) {
    xmlNode *root = (xmlNode *) ctxt->context->doc;
    if (path->is_absolute) node = root;
    for (int i = 0; i < path->climbs; i++) {
        if (node == root) return;
        node = node->parent || node->type == XML_ATTRIBUTE_NODE ? node->parent : root;
        if (!node) return;
    }
    Walk walk;
    walk.ctxt = ctxt, walk.path = path, walk.visit = visit, walk.data = data;
    for (Plan *step = path; step->step_count > 0; step = step->left)
        walk.steps[step->step_count - 1] = step;
    Steps wanted = arrive(&walk, node, 1);
    if (wanted && wanted != STOP && (node->type == XML_ELEMENT_NODE || node == root) &&
        node->children)
        walk_below(&walk, node, wanted);
}
