/* Reads the expressions of a document into one graph. A [let] name is read when first used. */
#ifndef ULPSCOPE_DEFINITION_PARSER_H
#define ULPSCOPE_DEFINITION_PARSER_H

#include "calculus/expr/expr.h"
#include "definition/lexer.h"

/* A use of something that a reference may have and a formula may not. */
typedef struct {
    const Entry *entry; /* NULL if there is none */
    size_t offset;
    const char *what;
} Excess;

typedef struct {
    enum { BINDING_UNREAD, BINDING_BEING_READ, BINDING_READ } state;
    NodeId node;
    Excess excess;
    char first_variable;
} Binding;

/* A function such as atan2 is written out when it is read. This keeps the call that a node stands
 * for. */
typedef struct {
    NodeId node;
    const char *name;
    NodeId arguments[2];
} DefinedCall;

typedef struct {
    DefinedCall *all;
    size_t count;
} DefinedCalls;

typedef struct {
    const Document *document;
    Expr *expr;
    Error *error;
    Binding *bindings;        /* one for each entry */
    const NodeId *parameters; /* u and v, within the definition of a function */
    NodeId reference;         /* what `ref` stands for; NO_NODE until that is read */
    Excess excess;            /* the first so far */
    char first_variable;      /* 'x' or 'y': the first so far, or 0 */
    bool is_in_formula;
    bool has_integers; /* as the arithmetic of the formula */
    int depth;
    int calls;
    size_t constant_work;
    DefinedCalls *defined_calls; /* where to add them, or NULL */
    size_t table_values;
    NodeId table_nodes; /* those that do not count against MAX_NODES */
} Parser;

void parser_init(Parser *parser, const Document *document, Expr *expr, Error *error);
void parser_clear(Parser *parser);

/* Makes a [let] name stand for a node, whatever its entry says. */
void parser_bind(Parser *parser, const Entry *entry, NodeId node);

/* Whether the lexer is at the `on` after a limit. */
bool at_part(const Lexer *lexer);

/* These return NO_NODE on an error. */

/* One expression, leaving the lexer at what follows it. */
NodeId parse_expression(Parser *parser, Lexer *lexer);

/* Parses an expression that must be a finite real number. */
NodeId parse_constant(Parser *parser, Lexer *lexer);

/* For an expression that has been read from this offset. */
NodeId as_constant(const Parser *parser, const Lexer *lexer, size_t offset, NodeId id);

/* The whole value of an entry. */
NodeId parse_entry(Parser *parser, const Entry *entry);

/* A constant on its own, such as the value of the flag `origin`. It sees no [let] names. */
NodeId parse_constant_text(Expr *expr, const char *origin, const char *text, Error *error);

#endif
