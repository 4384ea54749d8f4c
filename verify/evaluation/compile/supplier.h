/* Finds the files that supply the function, from what the linker says and from the sources. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_SUPPLIER_H
#define ULPSCOPE_EVALUATION_COMPILE_SUPPLIER_H

#include "evaluation/compile/toolchain.h"

/* `Suppliers suppliers = {0}` is empty. */
typedef struct {
    List names; /* the `symbol`, or the functions that the `call` names */
    bool is_traced;
    List trace;    /* the linker's lines about them */
    List compiled; /* sources and headers */
    List linked;   /* objects and libraries; a member of an archive is archive(member) */
} Suppliers;

void suppliers_init(Suppliers *suppliers, const Spec *spec);
void suppliers_clear(Suppliers *suppliers);

/* Adds the options that make the linker trace the names, once the first unit is compiled. */
void suppliers_ask(Suppliers *suppliers, const Unit *first, List *arguments);

/* Keeps the linker's answer, and appends its other messages to `rest`. */
void suppliers_read(Suppliers *suppliers, const Outcome *linking, Text *rest);

/* Fills `compiled` and `linked`. */
void suppliers_resolve(Suppliers *suppliers, const Toolchain *toolchain, const Unit *units,
                       size_t unit_count);

/* For an absolute path, or a bare name that the linker has looked for. */
bool suppliers_include(const Suppliers *suppliers, const char *library);

/* Names the suppliers for the output, with paths from the approximation's folder. The caller frees
 * it. */
char *suppliers_describe(const Suppliers *suppliers, const Spec *spec, const Unit *first);

#endif
