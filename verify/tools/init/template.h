/* The parameters of a C++ template, and the arguments that a call has to give. */
#ifndef ULPSCOPE_TOOLS_INIT_TEMPLATE_H
#define ULPSCOPE_TOOLS_INIT_TEMPLATE_H

#include "base/util/list.h"

/* `Template template = {0}` is that of a plain function. */
typedef struct {
    bool is_there;
    List types;     /* the names of the parameters that are types, and have no default */
    int numbers;    /* the other parameters that have none */
    List arguments; /* for all up to the last of those: float, or ORDER_MARK */
} Template;

/* Reads the tokens between its < and >. */
void template_read(Template *template, const List *tokens);
void template_clear(Template *template);

#endif
