/* Names that have letters beyond ASCII, which the scanner splits. */
#ifndef ULPSCOPE_TOOLS_INIT_IDENTIFIER_H
#define ULPSCOPE_TOOLS_INIT_IDENTIFIER_H

#include "evaluation/compile/scanner.h"

/* Extends the token over such letters, whether they are UTF-8 or written as \u00e9, and returns it
 * in UTF-8. The caller frees it. */
char *take_identifier(Scanner *scanner);

#endif
