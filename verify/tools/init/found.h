/* The functions of a header or a library. */
#ifndef ULPSCOPE_TOOLS_INIT_FOUND_H
#define ULPSCOPE_TOOLS_INIT_FOUND_H

#include "base/util/list.h"
#include "tools/init/names.h"

#define ORDER_MARK '@'

typedef struct {
    char *name;           /* as its author writes it */
    char *symbol;         /* as an approximation file must; or else the first of the calls */
    char *prototype;      /* NULL where there is only a name */
    const char *obstacle; /* NULL, or why it cannot be called */
    bool is_defined;
    bool is_included; /* another header than the given one declares it */
    bool is_generic;  /* a macro or a template, which may not build for a float */
    /* These describe a function that needs a `call`. */
    List calls;      /* the ways to try, in x; see calls.h */
    char *word;      /* what stands for the {} of --call, or NULL */
    bool converts;   /* they go through a class */
    bool has_order;  /* they have ORDER_MARK for a template's number */
    List orders;     /* the numbers that build */
    char *signature; /* with which the calls build, if that is known */
} Found;

/* `FoundList list = {0}` is empty. */
typedef struct {
    Found *all;
    size_t count;
} FoundList;

/* Takes over its strings. The same function once more only adds its definition. */
void found_add(FoundList *list, Found found);
void found_clear(FoundList *list);

/* Returns its name without namespaces and classes. */
const char *found_last_name(const Found *found);

/* What its name says of it. */
Reading read_found(const Found *found);

/* A header that has math functions of its own is not asked for those of its includes. */
void skip_included(FoundList *list);

#endif
