/* The parts of harness/ and adapters/ that the build puts inside ulpscope, so that it stays one
 * file. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_EMBEDDED_H
#define ULPSCOPE_EVALUATION_COMPILE_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const void *bytes;
    size_t length;
} Embedded;

extern const Embedded embedded_harness; /* linked.c and its headers, as one source */
extern const Embedded embedded_loader;  /* loader.c, as a program */
extern const Embedded embedded_python_adapter;
extern const Embedded embedded_node_adapter;

#endif
