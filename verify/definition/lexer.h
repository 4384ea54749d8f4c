/* Splits the value of an entry into tokens. */
#ifndef ULPSCOPE_DEFINITION_LEXER_H
#define ULPSCOPE_DEFINITION_LEXER_H

#include "calculus/functions/mpfr.h"
#include "definition/document.h"

/* Operators and brackets are their own ASCII character. */
typedef enum {
    TOKEN_END = 0,
    TOKEN_NUMBER = 256,
    TOKEN_NAME,
    TOKEN_SUPERSCRIPT,
    TOKEN_DOTS,
    TOKEN_AT_MOST,
    TOKEN_AT_LEAST,
    TOKEN_EQUAL,
    TOKEN_UNEQUAL,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_BAD /* the error has been set */
} TokenKind;

enum { MAX_NAME_LENGTH = 63 };

typedef struct {
    const Document *document;
    const Entry *entry;
    Error *error;
    int kind; /* of the current token: a TokenKind or a character */
    size_t start;
    size_t end;
    bool follows_space;
    mpq_t number; /* TOKEN_NUMBER and TOKEN_SUPERSCRIPT */
    char name[MAX_NAME_LENGTH + 1];
} Lexer;

/* This also reads the first token. */
void lexer_init(Lexer *lexer, const Document *document, const Entry *entry, Error *error);
void lexer_clear(Lexer *lexer);
void lexer_advance(Lexer *lexer);

/* Advances if the current token is of this kind. */
bool lexer_accept(Lexer *lexer, int kind);

/* Whether the current token is a comma with a digit on each side. */
bool lexer_at_tight_comma(const Lexer *lexer);

/* Sets the error for a token that is not the `expected` thing. */
void lexer_complain(const Lexer *lexer, const char *expected);

/* Accepts a closing `;` or comma and then the end, or complains. */
bool lexer_finish(Lexer *lexer);

/* The tokens of an expression that has been read before, on one line, without comments or a closing
 * `;` or comma. So it can stand inside another. The caller frees it. */
char *bare_expression(const char *text);

#endif
