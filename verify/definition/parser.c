/* choice  = either ["?" choice ":" choice]
 * either  = both {"||" both}
 * both    = union {"&&" union}
 * union   = common {"|" common}
 * common  = test {"&" test}
 * test    = order {("==" | "!=") order}
 * order   = shift [("<" | "<=" | ">" | ">=") shift]
 * shift   = sum {("<<" | ">>") sum}
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed | power}     a bare `power` is a product: 2pi, x (1 - x)
 * signed  = ("+" | "-" | "!" | "~") signed | power
 * power   = atom [superscript] ["^" signed]
 * atom    = number | name | name "(" choice {"," choice} ")" | "(" choice ")" */
#include "definition/parser.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/expr/logic.h"
#include "definition/builtins.h"
#include "definition/limits.h"

#include <math.h>
#include <string.h>

#define REFUSE(lexer, ...) (entry_error((lexer)->error, (lexer)->entry, __VA_ARGS__), NO_NODE)

static NodeId parse_signed(Parser *parser, Lexer *lexer);

void parser_init(Parser *parser, const Document *document, Expr *expr, Error *error) {
    *parser = (Parser){.document = document,
                       .expr = expr,
                       .error = error,
                       .reference = NO_NODE,
                       .has_integers = names_integer_arithmetic(document),
                       .bindings = allocate(document->count, sizeof(Binding))};
}

void parser_clear(Parser *parser) {
    free(parser->bindings);
}

void parser_bind(Parser *parser, const Entry *entry, NodeId node) {
    parser->bindings[entry - parser->document->entries] =
        (Binding){.state = BINDING_READ, .node = node};
}

static NodeId expected(const Lexer *lexer, const char *what) {
    lexer_complain(lexer, what);
    return NO_NODE;
}

static void note_excess(Parser *parser, const Lexer *lexer, size_t offset, NodeId id,
                        const char *what) {
    if (parser->excess.entry == NULL && parser->expr->nodes[id].has_x)
        parser->excess = (Excess){lexer->entry, offset, what};
}

static bool suits_integers(const Node *node) {
    const Operation operation = node->operation;
    return operation != OP_FMA && operation != OP_WHOLE_POWER &&
           (node_form(node) == FORM_POLYNOMIAL || node_form(node) == FORM_CHOICE ||
            node_is_kink(node) || is_bit_operation(operation) || operation == OP_COMPARE ||
            operation == OP_TABLE);
}

/* Holds a node that has just been made against the limits. */
static NodeId admit(Parser *parser, const Lexer *lexer, size_t offset, NodeId id) {
    const Node *nodes = parser->expr->nodes;
    const Node *node = &nodes[id];
    bool should_have_folded = node->operands[0] != NO_NODE && node->operation != OP_CALL &&
                              node->operation != OP_POWER && node->operation != OP_LDEXP &&
                              node->operation != OP_LOGB;
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
        should_have_folded &= nodes[node->operands[i]].operation == OP_RATIONAL;
    if (node->operation == OP_RATIONAL)
        parser->constant_work += mpz_sizeinbase(mpq_numref(node->rational), 2) +
                                 mpz_sizeinbase(mpq_denref(node->rational), 2);
    if (parser->parameters != NULL)
        return id; /* a branch of it may divide by zero, and its caller admits the whole */
    if (node->operation == OP_DIVIDE && node_equals(&nodes[node->operands[1]], 0, 1))
        return REFUSE(lexer, offset, "division by zero");
    if (should_have_folded && is_bit_operation(node->operation))
        return REFUSE(lexer, offset, "a shift takes a count from 0 to %d", WIDEST_INTEGER - 1);
    if (node->has_bit_operation && !(parser->is_in_formula && parser->has_integers))
        return REFUSE(lexer, offset,
                      "only a formula with 'arithmetic = int32' or 'int64' can work on the bits of "
                      "x; elsewhere write x*2^n or floor(x/2^n)");
    if (parser->has_integers && !suits_integers(node))
        note_excess(parser, lexer, offset, id,
                    node->operation == OP_DIVIDE ? "a division" : "this function");
    if (should_have_folded)
        return REFUSE(lexer, offset, "this constant is larger than the limit of %d bits",
                      MAX_RATIONAL_BITS);
    if (parser->constant_work > MAX_CONSTANT_WORK)
        return REFUSE(lexer, offset, "the constants together are larger than the limit of %d bits",
                      MAX_CONSTANT_WORK);
    if (node->degree > (double)MAX_DEGREE)
        return REFUSE(lexer, offset, "the degree in x is above the limit of %d", MAX_DEGREE);
    if (parser->expr->count - parser->table_nodes > MAX_NODES)
        return REFUSE(lexer, offset, "more than the limit of %d operations and constants",
                      MAX_NODES);
    if (parser->calls > MAX_CALLS)
        return REFUSE(lexer, offset, "more than the limit of %d function calls", MAX_CALLS);
    return id;
}

static NodeId combine(Parser *parser, const Lexer *lexer, size_t offset, Operation operation,
                      NodeId a, NodeId b) {
    if (b == NO_NODE)
        return NO_NODE;
    /* Large operands cost time even when the result is small. */
    if (admit(parser, lexer, offset, b) == NO_NODE)
        return NO_NODE;
    return admit(parser, lexer, offset, expr_binary(parser->expr, operation, a, b));
}

static NodeId raise_to(Parser *parser, const Lexer *lexer, size_t offset, NodeId base,
                       NodeId exponent) {
    if (exponent == NO_NODE)
        return NO_NODE;
    if (parser->has_integers)
        note_excess(parser, lexer, offset, base,
                    "'^', which is a power here and not C's exclusive or,");
    const Node *power = &parser->expr->nodes[exponent];
    if (power->operation != OP_RATIONAL || mpz_cmp_ui(mpq_denref(power->rational), 1) != 0) {
        const NodeId id = expr_binary(parser->expr, OP_POWER, base, exponent);
        note_excess(parser, lexer, offset, id, "a power that is not a whole number");
        parser->calls++;
        return admit(parser, lexer, offset, id);
    }
    /* The least double is 2^-1074. */
    const int most =
        node_equals(&parser->expr->nodes[base], 2, 1) ? MAX_LITERAL_EXPONENT : MAX_WHOLE_POWER;
    if (mpz_cmpabs_ui(mpq_numref(power->rational), (unsigned long)most) > 0)
        return REFUSE(lexer, offset, "the power is beyond the limit of %d", most);
    const int32_t whole = (int32_t)mpz_get_si(mpq_numref(power->rational));
    if (admit(parser, lexer, offset, expr_whole_power(parser->expr, base, abs(whole))) == NO_NODE)
        return NO_NODE;
    return admit(parser, lexer, offset, expr_whole_power(parser->expr, base, whole));
}

static NodeId use_binding(Parser *parser, const Lexer *lexer, size_t offset, const Entry *entry) {
    Binding *binding = &parser->bindings[entry - parser->document->entries];
    if (binding->state == BINDING_BEING_READ)
        return REFUSE(lexer, offset, "circular definition: '%s' depends on itself, through '%s'",
                      entry->key, lexer->entry->key);
    const Excess outer = parser->excess;
    const char outer_variable = parser->first_variable;
    if (binding->state == BINDING_UNREAD) {
        binding->state = BINDING_BEING_READ;
        parser->excess = (Excess){0};
        parser->first_variable = '\0';
        binding->node = parse_entry(parser, entry);
        binding->excess = parser->excess;
        binding->first_variable = parser->first_variable;
        binding->state = BINDING_READ;
    }
    parser->excess = outer.entry != NULL ? outer : binding->excess;
    parser->first_variable =
        (char)(outer_variable != '\0' ? outer_variable : binding->first_variable);
    return binding->node != NO_NODE && parser->expr->nodes[binding->node].has_bit_operation
               ? admit(parser, lexer, offset, binding->node)
               : binding->node;
}

static NodeId use_variable(Parser *parser, char name) {
    if (parser->first_variable == '\0')
        parser->first_variable = name;
    return expr_leaf(parser->expr, name == 'x' ? OP_X : OP_Y);
}

static NodeId use_constant(Parser *parser, const Lexer *lexer, size_t offset, const char *name) {
    parser->constant_work += MAX_CONSTANT_WORK / MAX_NODES;
    return admit(parser, lexer, offset,
                 parse_constant_text(parser->expr, name, builtin_constant(name), parser->error));
}

static int closing_of(int opening) {
    return opening == '(' ? ')' : opening == '[' ? ']' : opening == '{' ? '}' : 0;
}

typedef struct {
    NodeId *nodes;
    size_t count;
    size_t tight_comma; /* the offset of a comma between two digits, or 0 */
    bool has_spaced_comma;
} Arguments;

/* Whether the digits before the offset are a whole number, and so could take a decimal comma. */
static bool ends_whole_number(const char *text, size_t offset) {
    while (offset > 0 && text[offset - 1] >= '0' && text[offset - 1] <= '9')
        offset--;
    return offset == 0 || strchr(" \t\n,(+-*/", text[offset - 1]) != NULL;
}

/* A number such as -1/3 takes four nodes, and one with all the digits of a double a few hundred
 * bits. */
static NodeId parse_table_value(Parser *parser, Lexer *lexer) {
    enum { FREE_NODES = 4, FREE_BITS = 1024 };
    if (++parser->table_values > MAX_TABLE_VALUES)
        return REFUSE(lexer, lexer->start, "more than the limit of %d values in tables",
                      MAX_TABLE_VALUES);
    const NodeId nodes_before = parser->expr->count - parser->table_nodes;
    const size_t work_before = parser->constant_work;
    const NodeId id = parse_expression(parser, lexer);
    if (id == NO_NODE || parser->expr->nodes[id].operation != OP_RATIONAL)
        return id;
    const NodeId nodes = parser->expr->count - parser->table_nodes - nodes_before;
    const size_t work = parser->constant_work - work_before;
    parser->table_nodes += nodes < FREE_NODES ? nodes : FREE_NODES;
    parser->constant_work -= work < FREE_BITS ? work : FREE_BITS;
    return id;
}

static bool parse_arguments(Parser *parser, Lexer *lexer, bool is_table, Arguments *arguments) {
    const int closing = closing_of(lexer->kind);
    do {
        const char *text = lexer->entry->value;
        if (lexer_at_tight_comma(lexer) && ends_whole_number(text, lexer->start))
            arguments->tight_comma = lexer->start;
        arguments->has_spaced_comma |= lexer->kind == ',' && text[lexer->end] == ' ';
        lexer_advance(lexer);
        if (lexer->kind == closing && arguments->count > 0)
            break;
        const NodeId argument =
            (is_table && arguments->count > 0 ? parse_table_value : parse_expression)(parser,
                                                                                      lexer);
        if (argument == NO_NODE)
            return false;
        arguments->nodes = grow(arguments->nodes, arguments->count, sizeof(NodeId));
        arguments->nodes[arguments->count++] = argument;
    } while (lexer->kind == ',');
    if (lexer_accept(lexer, closing))
        return true;
    lexer_complain(lexer, "a comma or a closing bracket");
    return false;
}

/* A constant, or with parameters a definition. It sees no [let] names. */
static NodeId parse_text(Expr *expr, const char *origin, const char *text, const NodeId *parameters,
                         Error *error) {
    Document document = {0};
    NodeId id = NO_NODE;
    if (document_add_flag(&document, SECTION_TOP, origin, "value", text, error)) {
        Parser parser;
        Lexer lexer;
        parser_init(&parser, &document, expr, error);
        parser.parameters = parameters;
        lexer_init(&lexer, &document, document.entries, error);
        id = (parameters != NULL ? parse_expression : parse_constant)(&parser, &lexer);
        id = id != NO_NODE && lexer_finish(&lexer) ? id : NO_NODE;
        lexer_clear(&lexer);
        parser_clear(&parser);
    }
    document_clear(&document);
    return id;
}

static NodeId apply(Parser *parser, const Lexer *lexer, size_t offset, Builtin function,
                    const Arguments *arguments) {
    const size_t count = arguments->count;
    const bool is_open_ended = function.most_arguments > function.least_arguments;
    if (arguments->tight_comma != 0 &&
        (is_open_ended ? arguments->has_spaced_comma : count > function.most_arguments))
        return REFUSE(lexer, arguments->tight_comma,
                      "this looks like a decimal comma; write a decimal point, or a space after "
                      "each comma that separates arguments");
    if (is_open_ended && count > function.most_arguments)
        return REFUSE(lexer, offset, "more than the limit of %zu arguments",
                      function.most_arguments);
    if (count < function.least_arguments || count > function.most_arguments)
        return REFUSE(lexer, offset, "%s takes %s%zu argument%s, not %zu", function.name,
                      is_open_ended ? "at least " : "", function.least_arguments,
                      function.least_arguments == 1 ? "" : "s", count);
    if (strcmp(function.name, "pow") == 0 && count == 2)
        return raise_to(parser, lexer, offset, arguments->nodes[0], arguments->nodes[1]);
    const NodeId known = parser->expr->count;
    const NodeId id = function.definition != NULL
                          ? parse_text(parser->expr, function.name, function.definition,
                                       arguments->nodes, parser->error)
                          : builtin_apply(parser->expr, function.name, arguments->nodes, count);
    INVARIANT(id != NO_NODE);
    DefinedCalls *calls = parser->defined_calls;
    if (function.definition != NULL && calls != NULL && id >= known) {
        calls->all = grow(calls->all, calls->count, sizeof(DefinedCall));
        calls->all[calls->count++] =
            (DefinedCall){id, function.name, {arguments->nodes[0], arguments->nodes[count - 1]}};
    }
    for (NodeId made = known; made < parser->expr->count; made++)
        parser->table_nodes += parser->expr->nodes[made].operation == OP_ENTRY;
    const Node *node = &parser->expr->nodes[id];
    if (node->operation == OP_TABLE &&
        parser->expr->nodes[node->operands[0]].operation == OP_RATIONAL)
        return REFUSE(lexer, offset, "the index is outside the table, which has %zu value%s",
                      count - 1, count == 2 ? "" : "s");
    if (!function.is_for_formulas) {
        note_excess(parser, lexer, offset, id, function.name);
        parser->calls += id >= known;
    }
    return admit(parser, lexer, offset, id);
}

static NodeId unknown_function(Parser *parser, Lexer *lexer, size_t offset, const char *name) {
    Arguments arguments = {0};
    const bool is_read = parse_arguments(parser, lexer, false, &arguments);
    const bool has_x = is_read && parser->expr->nodes[arguments.nodes[0]].has_x;
    free(arguments.nodes);
    return REFUSE(lexer, offset, "unknown function '%s'%s", name,
                  builtin_suggest_function(name, is_read ? arguments.count : 1,
                                           has_x && parser->is_in_formula)
                      .hint);
}

static NodeId unknown_name(const Parser *parser, const Lexer *lexer, size_t offset,
                           const char *name) {
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < parser->document->count; i++)
        if (parser->document->entries[i].section == SECTION_LET)
            suggestion_consider(&suggestion, parser->document->entries[i].key);
    builtin_suggest_constant(&suggestion);
    if (parser->reference != NO_NODE)
        suggestion_consider(&suggestion, "ref");
    return REFUSE(lexer, offset, "unknown name '%s'%s", name,
                  suggestion.hint[0] == '\0' && lexer->entry->section >= SECTION_REQUIRE
                      ? "; a limit may use x and ref, and end in 'on [a, b]'"
                      : suggestion.hint);
}

static NodeId parse_name(Parser *parser, Lexer *lexer) {
    char name[sizeof lexer->name];
    memcpy(name, lexer->name, sizeof name);
    const size_t offset = lexer->start;
    lexer_advance(lexer);
    if (strcmp(name, "x") == 0)
        return use_variable(parser, 'x');
    if (strcmp(name, "pi") == 0)
        return expr_leaf(parser->expr, OP_PI);
    if (parser->parameters != NULL && (strcmp(name, "u") == 0 || strcmp(name, "v") == 0))
        return parser->parameters[name[0] == 'v'];
    const Entry *entry = document_find(parser->document, SECTION_LET, name);
    if (entry != NULL && strcmp(name, "e") == 0 && lexer->kind == '^')
        return REFUSE(
            lexer, offset,
            "'e^' is ambiguous, because 'e' is a [let] name; write exp(...) or pow(e, ...)");
    if (entry != NULL)
        return use_binding(parser, lexer, offset, entry);
    if (strcmp(name, "y") == 0)
        return use_variable(parser, 'y');
    if (strcmp(name, "ref") == 0)
        return parser->reference != NO_NODE
                   ? parser->reference
                   : REFUSE(lexer, offset,
                            "'ref' is the reference's value, which only a limit can use");
    if (builtin_constant(name) != NULL)
        return use_constant(parser, lexer, offset, name);
    const Builtin function = builtin_function(name);
    if (function.name == NULL)
        return lexer->kind == '(' ? unknown_function(parser, lexer, offset, name)
                                  : unknown_name(parser, lexer, offset, name);
    if (closing_of(lexer->kind) == 0)
        return REFUSE(lexer, offset, "'%s' is a function; put its argument in brackets: %s(x)",
                      name, name);
    Arguments arguments = {0};
    const NodeId id =
        parse_arguments(parser, lexer, strcmp(function.name, "table") == 0, &arguments)
            ? apply(parser, lexer, offset, function, &arguments)
            : NO_NODE;
    free(arguments.nodes);
    return id;
}

static NodeId parse_atom(Parser *parser, Lexer *lexer) {
    if (lexer->kind == TOKEN_NAME)
        return parse_name(parser, lexer);
    if (lexer->kind == TOKEN_NUMBER) {
        const NodeId id =
            admit(parser, lexer, lexer->start, expr_rational(parser->expr, lexer->number));
        if (id != NO_NODE)
            lexer_advance(lexer);
        return id;
    }
    const int closing = closing_of(lexer->kind);
    if (closing == 0)
        return expected(lexer, "a number, a name or '('");
    lexer_advance(lexer);
    const NodeId id = parse_expression(parser, lexer);
    if (id == NO_NODE || lexer_accept(lexer, closing))
        return id;
    return expected(lexer, closing == ')' ? "')'" : closing == ']' ? "']'" : "'}'");
}

static NodeId parse_power(Parser *parser, Lexer *lexer) {
    NodeId base = parse_atom(parser, lexer);
    const size_t offset = lexer->start;
    if (base != NO_NODE && lexer->kind == TOKEN_SUPERSCRIPT) {
        base = raise_to(parser, lexer, offset, base, expr_rational(parser->expr, lexer->number));
        if (base != NO_NODE)
            lexer_advance(lexer);
        return base;
    }
    if (base == NO_NODE || !lexer_accept(lexer, '^'))
        return base;
    const NodeId exponent = parse_signed(parser, lexer);
    if (exponent != NO_NODE && lexer->kind == TOKEN_NAME && !lexer->follows_space)
        return REFUSE(lexer, lexer->start,
                      "ambiguous: a^bc could be a^(b*c) or a^b*c; write one of those");
    return raise_to(parser, lexer, offset, base, exponent);
}

static NodeId parse_signed(Parser *parser, Lexer *lexer) {
    /* The whole expression is at depth 0. */
    if (parser->depth > MAX_NESTING)
        return REFUSE(lexer, lexer->start, "nested deeper than the limit of %d", MAX_NESTING);
    parser->depth++;
    const size_t offset = lexer->start;
    const bool is_negated = lexer->kind == '-';
    const bool is_denied = lexer->kind == '!';
    const bool is_complemented = lexer->kind == '~';
    const bool has_sign = lexer_accept(lexer, '~') || lexer_accept(lexer, '-') ||
                          lexer_accept(lexer, '+') || lexer_accept(lexer, '!');
    NodeId id = has_sign ? parse_signed(parser, lexer) : parse_power(parser, lexer);
    if (is_negated && id != NO_NODE)
        id = admit(parser, lexer, offset, expr_unary(parser->expr, OP_NEGATE, id));
    if (is_complemented && id != NO_NODE)
        id = combine(parser, lexer, offset, OP_SUBTRACT, expr_integer(parser->expr, -1), id);
    if (is_denied && id != NO_NODE)
        id = admit(parser, lexer, offset, expr_not(parser->expr, id));
    parser->depth--;
    return id;
}

bool at_part(const Lexer *lexer) {
    return lexer->kind == TOKEN_NAME && strcmp(lexer->name, "on") == 0 &&
           *entry_part(lexer->document, lexer->entry) != '\0';
}

static NodeId parse_product(Parser *parser, Lexer *lexer) {
    NodeId id = parse_signed(parser, lexer);
    for (bool after_division = false; id != NO_NODE;) {
        const size_t offset = lexer->start;
        const bool is_implied =
            (lexer->kind == TOKEN_NAME && !at_part(lexer)) || closing_of(lexer->kind) != 0;
        if (is_implied && after_division)
            return REFUSE(lexer, offset,
                          "ambiguous: a/bc could be a/(b*c) or a/b*c; write one of those");
        after_division = lexer->kind == '/';
        if (!is_implied && !lexer_accept(lexer, '*') && !lexer_accept(lexer, '/'))
            break;
        id = combine(parser, lexer, offset, after_division ? OP_DIVIDE : OP_MULTIPLY, id,
                     parse_signed(parser, lexer));
    }
    return id;
}

static NodeId parse_sum(Parser *parser, Lexer *lexer) {
    NodeId id = parse_product(parser, lexer);
    while (id != NO_NODE && (lexer->kind == '+' || lexer->kind == '-')) {
        const size_t offset = lexer->start;
        const Operation operation = lexer->kind == '+' ? OP_ADD : OP_SUBTRACT;
        lexer_advance(lexer);
        id = combine(parser, lexer, offset, operation, id, parse_product(parser, lexer));
    }
    return id;
}

/* 0 for a token that is no such comparison. */
static int32_t order_of(int token) {
    return token == '<'              ? IS_BELOW
           : token == '>'            ? IS_ABOVE
           : token == TOKEN_AT_MOST  ? IS_BELOW | IS_EQUAL
           : token == TOKEN_AT_LEAST ? IS_ABOVE | IS_EQUAL
                                     : 0;
}

typedef NodeId Rule(Parser *parser, Lexer *lexer);

/* A constant becomes a plain number, so that bit operations on two of them are done at once. */
static NodeId as_bits(Parser *parser, const Lexer *lexer, size_t offset, NodeId id) {
    if (id == NO_NODE || parser->expr->nodes[id].has_x)
        return id;
    mpq_t whole;
    mpq_init(whole);
    id = constant_to_whole(mpq_numref(whole), parser->expr, id)
             ? expr_rational(parser->expr, whole)
             : REFUSE(lexer, offset, "this operator takes whole numbers");
    mpq_clear(whole);
    return id;
}

/* Parses operands that the two tokens part, which may be the same. */
static NodeId parse_bits(Parser *parser, Lexer *lexer, int token, int other_token, Rule *operand) {
    NodeId id = operand(parser, lexer);
    while (id != NO_NODE && (lexer->kind == token || lexer->kind == other_token)) {
        const size_t offset = lexer->start;
        const Operation operation = lexer->kind == '&'                ? OP_AND
                                    : lexer->kind == '|'              ? OP_OR
                                    : lexer->kind == TOKEN_SHIFT_LEFT ? OP_SHIFT_LEFT
                                                                      : OP_SHIFT_RIGHT;
        lexer_advance(lexer);
        id = as_bits(parser, lexer, offset, id);
        if (id != NO_NODE)
            id = combine(parser, lexer, offset, operation, id,
                         as_bits(parser, lexer, offset, operand(parser, lexer)));
    }
    return id;
}

static NodeId parse_shift(Parser *parser, Lexer *lexer) {
    return parse_bits(parser, lexer, TOKEN_SHIFT_LEFT, TOKEN_SHIFT_RIGHT, parse_sum);
}

/* Parses from the operator on. */
static NodeId parse_comparison(Parser *parser, Lexer *lexer, int32_t relation, NodeId a,
                               Rule *operand) {
    const size_t offset = lexer->start;
    lexer_advance(lexer);
    const NodeId b = operand(parser, lexer);
    return b != NO_NODE ? admit(parser, lexer, offset, expr_compare(parser->expr, relation, a, b))
                        : NO_NODE;
}

static NodeId parse_order(Parser *parser, Lexer *lexer) {
    NodeId id = parse_shift(parser, lexer);
    if (id != NO_NODE && order_of(lexer->kind) != 0)
        id = parse_comparison(parser, lexer, order_of(lexer->kind), id, parse_shift);
    if (id != NO_NODE && order_of(lexer->kind) != 0)
        return REFUSE(lexer, lexer->start, "ambiguous: for a < b < c write a < b && b < c");
    return id;
}

static NodeId parse_test(Parser *parser, Lexer *lexer) {
    NodeId id = parse_order(parser, lexer);
    while (id != NO_NODE && (lexer->kind == TOKEN_EQUAL || lexer->kind == TOKEN_UNEQUAL))
        id = parse_comparison(parser, lexer,
                              lexer->kind == TOKEN_EQUAL ? IS_EQUAL : ANY_ORDER - IS_EQUAL, id,
                              parse_order);
    return id;
}

static NodeId parse_common(Parser *parser, Lexer *lexer) {
    return parse_bits(parser, lexer, '&', '&', parse_test);
}

/* The token is TOKEN_OR or TOKEN_AND. */
static NodeId parse_logic(Parser *parser, Lexer *lexer, int token) {
    NodeId id = NO_NODE;
    do {
        const size_t offset = lexer->start;
        const NodeId next = token == TOKEN_OR ? parse_logic(parser, lexer, TOKEN_AND)
                                              : parse_bits(parser, lexer, '|', '|', parse_common);
        id = id == NO_NODE || next == NO_NODE
                 ? next
                 : admit(parser, lexer, offset,
                         (token == TOKEN_OR ? expr_or : expr_and)(parser->expr, id, next));
    } while (id != NO_NODE && lexer_accept(lexer, token));
    return id;
}

NodeId parse_expression(Parser *parser, Lexer *lexer) {
    const NodeId condition = parse_logic(parser, lexer, TOKEN_OR);
    const size_t offset = lexer->start;
    if (condition == NO_NODE || !lexer_accept(lexer, '?'))
        return condition;
    parser->depth++;
    const NodeId yes = parse_expression(parser, lexer);
    const NodeId no = yes == NO_NODE ? NO_NODE
                      : lexer_accept(lexer, ':')
                          ? parse_expression(parser, lexer)
                          : expected(lexer, "':' and the value for a false condition");
    parser->depth--;
    if (no == NO_NODE)
        return NO_NODE;
    return admit(parser, lexer, offset,
                 expr_select(parser->expr, expr_truth(parser->expr, condition), yes, no));
}

NodeId parse_constant(Parser *parser, Lexer *lexer) {
    const size_t offset = lexer->start;
    const NodeId id = parse_expression(parser, lexer);
    return id != NO_NODE ? as_constant(parser, lexer, offset, id) : NO_NODE;
}

NodeId as_constant(const Parser *parser, const Lexer *lexer, size_t offset, NodeId id) {
    if (parser->expr->nodes[id].has_x)
        return REFUSE(lexer, offset, "a constant is needed here, but this depends on %c",
                      parser->expr->nodes[id].has_y ? 'y' : 'x');
    if (parser->expr->nodes[id].operation != OP_RATIONAL &&
        isnan(constant_to_double(parser->expr, id, MPFR_RNDN)))
        return REFUSE(lexer, offset, "this is not a finite real number");
    return id;
}

NodeId parse_entry(Parser *parser, const Entry *entry) {
    Lexer lexer;
    lexer_init(&lexer, parser->document, entry, parser->error);
    NodeId id = parse_expression(parser, &lexer);
    if (id != NO_NODE && !lexer_finish(&lexer))
        id = NO_NODE;
    lexer_clear(&lexer);
    return id;
}

NodeId parse_constant_text(Expr *expr, const char *origin, const char *text, Error *error) {
    return parse_text(expr, origin, text, NULL, error);
}
