/* The parameters of a C++ template that have no default. */
#ifndef ULPSCOPE_TOOLS_INIT_TEMPLATE_H
#define ULPSCOPE_TOOLS_INIT_TEMPLATE_H

#include "base/util/list.h"

/* `Template template = {0}` is none. */
typedef struct {
    bool is_there;
    List names; /* of all, in their order */
    List types; /* those of them that stand for a type; the others are numbers */
} Template;

/* From the tokens between its angle brackets. */
void template_read(Template *template, const List *tokens);
void template_clear(Template *template);

/* Lists what a call must give between angle brackets: ORDER_MARK for a number, and float for a type
 * before one. A number that is among the tokens from `first` on, the function's parameters, is left
 * to the compiler. Returns how many numbers it lists. */
int template_arguments(const Template *template, const List *tokens, size_t first, List *arguments);

#endif
